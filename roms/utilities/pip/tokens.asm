; Splits the command into file names, drives, devices and punctuation.

; Any other token is a punctuation mark's own code.
TOKEN_END = 0
TOKEN_FILE = 1
TOKEN_DRIVE = 2
TOKEN_DEVICE = 3
TOKEN_BAD = 4

DRIVE_LETTERS = 26                      ; the BDOS refuses those that the system lacks

; Reads a token with its parameters into the `token_` variables.  Out: A = its kind.
next_token:
        ld hl,(scan_position)
        call skip_blanks
        ld (token_start),hl
        call take_punctuation
        call nz,read_operand
        ld (scan_position),hl
        ld (token_kind),a
        ret

; Passes the next character that is not a blank, without starting a token.  Out: Z if the command ends instead.
take_end:
        ld hl,(scan_position)
        call skip_blanks
        jr z,.done
        inc hl
.done:  ld (scan_position),hl
        ret

; In: HL = text.  Out: Z and A = the token, if it is the end or a mark; HL is then past it.
take_punctuation:
        call is_delimiter
        ret nz
        or a
        ret z
        inc hl
        cp '_'                          ; a Teletype's left arrow
        jr nz,.done
        ld a,'='
.done:  cp a
        ret

; In: HL = text.  Out: A = its first character, Z if that ends a name, no carry.  Keeps: BC, DE, HL.
is_delimiter:
        ld a,(hl)
        or a
        push bc
        push hl
        ld hl,.marks
        ld bc,.end - .marks
        cpir
        pop hl
        pop bc
        ret
.marks: db 0, " =.:,<>_[]"
.end:

; In: HL = text.  Out: A = the token's kind, HL = past it.
read_operand:
        call clear_parameters
        ld de,(home_place)
        ld (token_place),de
        call read_name
        jr c,.bad
        cp ':'
        jr nz,.type
        inc hl
        ld a,b
        cp NAME_LENGTH - DEVICE_NAME_LENGTH
        jr z,.device
        cp NAME_LENGTH - 1
        jr nz,.bad
        ld a,(token_fcb + FCB_NAME)
        sub 'A'
        cp DRIVE_LETTERS
        jr nc,.bad
        ld (token_place + PLACE_DRIVE),a
        call skip_blanks
        call is_delimiter
        ld a,TOKEN_DRIVE
        jr z,.parameters
        call read_name
        jr c,.bad
        cp ':'
        jr nz,.type
        inc hl
.bad:   ld a,TOKEN_BAD
        ret
.device:
        call find_device
        jr nz,.bad
        ld a,TOKEN_DEVICE
        jr .parameters
.type:  cp '.'
        jr nz,.file
        inc hl
        ld de,token_fcb + FCB_TYPE
        ld b,TYPE_LENGTH
        call read_field
        jr c,.bad
.file:  ld a,TOKEN_FILE
.parameters:
        push af
        call read_parameters
        pop af
        ret

; Starts `token_fcb` afresh and fills its name. See `read_field`.
read_name:
        ld de,token_fcb
        xor a
        ld (de),a
        ld (token_fcb + FCB_EX),a
        ld a,' '
        ld b,NAME_LENGTH + TYPE_LENGTH
.blank: inc de
        ld (de),a
        djnz .blank
        ld de,token_fcb + FCB_NAME
        ld b,NAME_LENGTH
; In: HL = text, DE = field, B = its size.
; Out: HL = the delimiter, A = that character, B = places left; or carry, with HL past the first character too many.
read_field:
        call is_delimiter
        ret z
        inc hl
        inc b
        dec b
        scf
        ret z
        cp '*'
        jr z,.star
        call to_upper
        ld (de),a
        inc de
        dec b
        jr read_field
.star:  ld a,'?'
        ld (de),a
        inc de
        djnz .star
        jr read_field
