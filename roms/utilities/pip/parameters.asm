; The parameters in square brackets. Each letter has a word: 0 if it is absent, else its number or 1; for Q and S,
; the address of the string in the command.

LETTERS = 26
PARAMETERS_SIZE = 2 * LETTERS
HIGHEST_USER = 31

block_mode = parameters + 2 * ('B' - 'A')
line_width = parameters + 2 * ('D' - 'A')
echoing = parameters + 2 * ('E' - 'A')
dropping_form_feeds = parameters + 2 * ('F' - 'A')
checking_hex = parameters + 2 * ('H' - 'A')
dropping_hex_end = parameters + 2 * ('I' - 'A')
lower_casing = parameters + 2 * ('L' - 'A')
numbering = parameters + 2 * ('N' - 'A')
object_mode = parameters + 2 * ('O' - 'A')
page_length = parameters + 2 * ('P' - 'A')
quit_string = parameters + 2 * ('Q' - 'A')
reading_system_files = parameters + 2 * ('R' - 'A')
start_string = parameters + 2 * ('S' - 'A')
tab_width = parameters + 2 * ('T' - 'A')
upper_casing = parameters + 2 * ('U' - 'A')
verifying = parameters + 2 * ('V' - 'A')
overwriting = parameters + 2 * ('W' - 'A')
zeroing_parity = parameters + 2 * ('Z' - 'A')

; Keeps: HL.
clear_parameters:
        ld de,parameters
        ld b,PARAMETERS_SIZE
        xor a
        ld (has_parameters),a
.next:  ld (de),a
        inc de
        djnz .next
        ret

; In: HL = the text after an operand.  Out: HL = past its parameters, if it has any.
read_parameters:
        ld a,(hl)
        cp '['
        ret nz
        ld (has_parameters),a
        inc hl
.next:  call skip_blanks
        jr z,.check_user
        inc hl
        cp ']'
        jr z,.check_user
        ld (scan_position),hl
        call to_upper
        ld c,a
        sub 'A'
        cp LETTERS
        jp nc,bad_parameter
        call read_value
        ld a,c
        cp 'G'
        jr z,.user
        push hl
        ld b,0
        ld hl,parameters - 2 * 'A'
        add hl,bc
        add hl,bc
        ld (hl),e
        inc hl
        ld (hl),d
        pop hl
        jr .next
.user:  ld a,d
        or a
        ld a,e
        jr z,.store_user
        ld a,HIGHEST_USER + 1
.store_user:
        ld (token_place + PLACE_USER),a
        jr .next
.check_user:
        ld (scan_position),hl
        ld a,(token_place + PLACE_USER)
        cp HIGHEST_USER + 1
        ret c
        jp invalid_user

; In: C = letter, HL = the text after it.  Out: DE = its value, HL = past that.  Keeps: C.
read_value:
        ld a,c
        cp 'Q'
        jr z,.string
        cp 'S'
        jr z,.string
        call parse_decimal
        ret nz
        inc e
        ret
.string:
        ld d,h
        ld e,l
        call string_end
        or a
        ret z
        inc hl
        ret

; In: HL = a string of Q or S.  Out: HL = the ^Z or zero that ends it, A = that character, B = the string's length.
string_end:
        ld b,0
.next:  ld a,(hl)
        or a
        ret z
        cp CTRL_Z
        ret z
        inc hl
        inc b
        jr .next

; Out: Z if no parameter asks for the file to be treated as characters.
is_plain_copy:
        ld hl,parameters
        ld c,'A'
.next:  ld a,(hl)
        inc hl
        or (hl)
        inc hl
        call nz,.leaves_data_alone
        ret nz
        inc c
        ld a,c
        cp 'Z' + 1
        jr nz,.next
        ret
.leaves_data_alone:
        ld a,c
        cp 'O'
        ret z
        cp 'R'
        ret z
        cp 'V'
        ret z
        cp 'W'
        ret
