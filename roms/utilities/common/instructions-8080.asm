; The 8080's instructions, for ASM and DDT. Each defines the macro `instruction NAME, FORM, OPCODE` to suit its table.
; The opcode's operand fields are zero. HLT stands before MOV, whose pattern it fits too.

FORM_PLAIN = 0
FORM_BYTE = 1
FORM_WORD = 2
FORM_SOURCE = 3                         ; a register in bits 0 to 2
FORM_TARGET = 4                         ; a register in bits 3 to 5
FORM_RESTART = 5                        ; a number in bits 3 to 5
FORM_TARGET_SOURCE = 6
FORM_TARGET_BYTE = 7
FORM_PAIR = 8                           ; B, D, H or SP in bits 4 and 5
FORM_PAIR_WORD = 9
FORM_STACK_PAIR = 10                    ; B, D, H or PSW
FORM_POINTER_PAIR = 11                  ; B or D in bit 4
FORM_COUNT = 12

SOURCE_BITS = %00000111
TARGET_BITS = %00111000
PAIR_BITS = %00110000
POINTER_PAIR_BITS = %00010000

        instruction "NOP", FORM_PLAIN, $00
        instruction "RLC", FORM_PLAIN, $07
        instruction "RRC", FORM_PLAIN, $0f
        instruction "RAL", FORM_PLAIN, $17
        instruction "RAR", FORM_PLAIN, $1f
        instruction "DAA", FORM_PLAIN, $27
        instruction "CMA", FORM_PLAIN, $2f
        instruction "STC", FORM_PLAIN, $37
        instruction "CMC", FORM_PLAIN, $3f
        instruction "HLT", FORM_PLAIN, $76
        instruction "XTHL", FORM_PLAIN, $e3
        instruction "PCHL", FORM_PLAIN, $e9
        instruction "XCHG", FORM_PLAIN, $eb
        instruction "DI", FORM_PLAIN, $f3
        instruction "SPHL", FORM_PLAIN, $f9
        instruction "EI", FORM_PLAIN, $fb
        instruction "RET", FORM_PLAIN, $c9
        instruction "RNZ", FORM_PLAIN, $c0
        instruction "RZ", FORM_PLAIN, $c8
        instruction "RNC", FORM_PLAIN, $d0
        instruction "RC", FORM_PLAIN, $d8
        instruction "RPO", FORM_PLAIN, $e0
        instruction "RPE", FORM_PLAIN, $e8
        instruction "RP", FORM_PLAIN, $f0
        instruction "RM", FORM_PLAIN, $f8

        instruction "ADI", FORM_BYTE, $c6
        instruction "ACI", FORM_BYTE, $ce
        instruction "SUI", FORM_BYTE, $d6
        instruction "SBI", FORM_BYTE, $de
        instruction "ANI", FORM_BYTE, $e6
        instruction "XRI", FORM_BYTE, $ee
        instruction "ORI", FORM_BYTE, $f6
        instruction "CPI", FORM_BYTE, $fe
        instruction "OUT", FORM_BYTE, $d3
        instruction "IN", FORM_BYTE, $db

        instruction "SHLD", FORM_WORD, $22
        instruction "LHLD", FORM_WORD, $2a
        instruction "STA", FORM_WORD, $32
        instruction "LDA", FORM_WORD, $3a
        instruction "JMP", FORM_WORD, $c3
        instruction "JNZ", FORM_WORD, $c2
        instruction "JZ", FORM_WORD, $ca
        instruction "JNC", FORM_WORD, $d2
        instruction "JC", FORM_WORD, $da
        instruction "JPO", FORM_WORD, $e2
        instruction "JPE", FORM_WORD, $ea
        instruction "JP", FORM_WORD, $f2
        instruction "JM", FORM_WORD, $fa
        instruction "CALL", FORM_WORD, $cd
        instruction "CNZ", FORM_WORD, $c4
        instruction "CZ", FORM_WORD, $cc
        instruction "CNC", FORM_WORD, $d4
        instruction "CC", FORM_WORD, $dc
        instruction "CPO", FORM_WORD, $e4
        instruction "CPE", FORM_WORD, $ec
        instruction "CP", FORM_WORD, $f4
        instruction "CM", FORM_WORD, $fc

        instruction "ADD", FORM_SOURCE, $80
        instruction "ADC", FORM_SOURCE, $88
        instruction "SUB", FORM_SOURCE, $90
        instruction "SBB", FORM_SOURCE, $98
        instruction "ANA", FORM_SOURCE, $a0
        instruction "XRA", FORM_SOURCE, $a8
        instruction "ORA", FORM_SOURCE, $b0
        instruction "CMP", FORM_SOURCE, $b8

        instruction "INR", FORM_TARGET, $04
        instruction "DCR", FORM_TARGET, $05
        instruction "RST", FORM_RESTART, $c7
        instruction "MOV", FORM_TARGET_SOURCE, $40
        instruction "MVI", FORM_TARGET_BYTE, $06
        instruction "INX", FORM_PAIR, $03
        instruction "DAD", FORM_PAIR, $09
        instruction "DCX", FORM_PAIR, $0b
        instruction "LXI", FORM_PAIR_WORD, $01
        instruction "POP", FORM_STACK_PAIR, $c1
        instruction "PUSH", FORM_STACK_PAIR, $c5
        instruction "STAX", FORM_POINTER_PAIR, $02
        instruction "LDAX", FORM_POINTER_PAIR, $0a
