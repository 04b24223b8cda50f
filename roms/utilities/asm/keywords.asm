; The words and marks that the assembler knows.

; An entry of the symbol table, which `start_symbols` links in.
        macro reserved name, kind, value
        dw 0
        db value, kind, ..end - ..name
..name: db name
..end:
        endm

        macro instruction name, form, opcode
        reserved name, form, opcode
        endm

reserved_words:
        include "../common/instructions-8080.asm"

        reserved "B", TOKEN_REGISTER, 0
        reserved "C", TOKEN_REGISTER, 1
        reserved "D", TOKEN_REGISTER, 2
        reserved "E", TOKEN_REGISTER, 3
        reserved "H", TOKEN_REGISTER, 4
        reserved "L", TOKEN_REGISTER, 5
        reserved "M", TOKEN_REGISTER, 6
        reserved "A", TOKEN_REGISTER, 7
        reserved "SP", TOKEN_REGISTER, 6
        reserved "PSW", TOKEN_REGISTER, 6

        reserved "MOD", TOKEN_OPERATOR, OPERATOR_MOD
        reserved "SHL", TOKEN_OPERATOR, OPERATOR_SHL
        reserved "SHR", TOKEN_OPERATOR, OPERATOR_SHR
        reserved "NOT", TOKEN_OPERATOR, OPERATOR_NOT
        reserved "AND", TOKEN_OPERATOR, OPERATOR_AND
        reserved "OR", TOKEN_OPERATOR, OPERATOR_OR
        reserved "XOR", TOKEN_OPERATOR, OPERATOR_XOR

        reserved "DB", TOKEN_DIRECTIVE, DIRECTIVE_DB
        reserved "DW", TOKEN_DIRECTIVE, DIRECTIVE_DW
        reserved "DS", TOKEN_DIRECTIVE, DIRECTIVE_DS
        reserved "ORG", TOKEN_DIRECTIVE, DIRECTIVE_ORG
        reserved "EQU", TOKEN_DIRECTIVE, DIRECTIVE_EQU
        reserved "SET", TOKEN_DIRECTIVE, DIRECTIVE_SET
        reserved "IF", TOKEN_DIRECTIVE, DIRECTIVE_IF
        reserved "ENDIF", TOKEN_DIRECTIVE, DIRECTIVE_ENDIF
        reserved "END", TOKEN_DIRECTIVE, DIRECTIVE_END
        reserved "MACRO", TOKEN_DIRECTIVE, DIRECTIVE_UNKNOWN
        reserved "ENDM", TOKEN_DIRECTIVE, DIRECTIVE_UNKNOWN
        reserved "TITLE", TOKEN_DIRECTIVE, DIRECTIVE_UNKNOWN
reserved_words_end:

; Character, kind of token, value. The last entry stands for every other character.
MARK_SIZE = 3
marks:  db ',', TOKEN_COMMA, 0
        db ':', TOKEN_COLON, 0
        db '+', TOKEN_OPERATOR, OPERATOR_ADD
        db '-', TOKEN_OPERATOR, OPERATOR_SUBTRACT
        db '*', TOKEN_OPERATOR, OPERATOR_MULTIPLY
        db '/', TOKEN_OPERATOR, OPERATOR_DIVIDE
        db '(', TOKEN_OPERATOR, OPERATOR_OPEN
        db ')', TOKEN_OPERATOR, OPERATOR_CLOSE
        db '$', TOKEN_LOCATION, 0
        db '!', TOKEN_SEPARATOR, 0
        db 0, TOKEN_STRAY, 0
