; The directives. Each starts at its own token and stops at the first that it does not use.

DIRECTIVE_DB = 0
DIRECTIVE_DW = 1
DIRECTIVE_DS = 2
DIRECTIVE_IF = 3
DIRECTIVE_ENDIF = 4
DIRECTIVE_END = 5
DIRECTIVE_UNKNOWN = 6
DIRECTIVE_ORG = 7                       ; this and those after it give their label a value of their own
DIRECTIVE_EQU = 8
DIRECTIVE_SET = 9

; In: L = directive.
assemble_directive:
        ld a,l
        push af
        cp DIRECTIVE_ORG
        call c,define_label
        pop af
        ld hl,.routines
        jp jump_through_table
.routines:
        dw define_bytes, define_words, define_storage, begin_condition, next_token, end_source
        dw not_implemented_error, set_origin, equate, set_variable

define_bytes:
        call next_token
        cp TOKEN_STRING
        jr nz,.value
        ld a,(token_length)
        cp 1
        jr z,.value                     ; one character may begin an expression
        call emit_string
        call next_token
        jr .done
.value: call evaluate
        ld a,h
        or a
        ld a,l
        jr z,.emit
        call data_error
        ld a,BAD_DATA_FILLER
.emit:  call emit_byte
.done:  call end_item
        jr z,define_bytes
        ret

; In: A = length of the string in `token_text`.
emit_string:
        ld hl,token_text
.next:  or a
        ret z
        push af
        push hl
        ld a,(hl)
        call emit_byte
        pop hl
        pop af
        inc hl
        dec a
        jr .next

define_words:
        call evaluate_next
        call emit_word
        call end_item
        jr z,define_words
        ret

; A list of data runs to the end of its line.  Out: Z if another item follows.
end_item:
        ld hl,(next_address)
        ld (location),hl
        ld a,(token)
        cp TOKEN_LINE_END
        call c,.in_line
        cp TOKEN_COMMA
        ret
.in_line:
        cp TOKEN_COMMA
        ret z
        jp data_error

define_storage:
        ld hl,(location)
        call list_address
        call evaluate_next
        ld de,(location)
        add hl,de
        jp set_location

set_origin:
        call evaluate_next
        ret nz
        call set_location
        call list_address
        jp define_label

equate: call evaluate_for_label
        ret z
        call define_symbol
        ex de,hl
        jr z,.list
        ld hl,BAD_EQUATE_FILLER
.list:  jp list_equate

set_variable:
        call evaluate_for_label
        ret z
        jp set_symbol

; Out: IX = the label, DE = the operand's value; Z, with the operand unread, if there is no label.
evaluate_for_label:
        call take_label
        jp z,syntax_error
        push ix
        call evaluate_next
        pop ix
        ex de,hl
        or $ff
        ret

; Only the lowest bit counts. Conditions do not nest: the first ENDIF ends the skipping.
begin_condition:
        call evaluate_next
        ret nz
        bit 0,l
        ret nz
.skip:  call next_token
        cp TOKEN_FILE_END
        ret z
        cp TOKEN_DIRECTIVE
        jr nz,.skip
        ld a,l
        cp DIRECTIVE_ENDIF
        jr nz,.skip
        jp next_token

; The start address may be left out, so a fault in it is passed over.
end_source:
        ld hl,(location)
        call list_address
        call line_has_error
        ret nz
        call evaluate_next
        ld (start_address),hl
        call clear_line_error
        ld a,(token)
        cp TOKEN_LINE_END
        jr c,.not_last
        ld (source_ended),a
        ret
.not_last:
        call syntax_error
        jp next_token
