; What the parameters F, P, N, T and D do to the characters on their way to the destination.

NUMBER_DIGITS = 6
USUAL_PAGE_LENGTH = 60
USUAL_TAB_WIDTH = 8
PAGE_IS_FULL = $fffe
BLANK_TAPE_LENGTH = 40

; Keeps: IX.
start_layout:
        ld hl,0
        ld (column),hl
        ld (line_number),hl
        ld (line_number + 2),hl
        ld (line_number + 4),hl
        ld hl,PAGE_IS_FULL
        ld (page_line),hl
        ld a,1
        ld (at_line_start),a
        ret

; PRN: stands for LST: with [N T8 P], of which T and P can be changed.
set_listing_parameters:
        ld hl,(destination_device)
        ld de,listing_device
        or a
        sbc hl,de
        ret nz
        inc l
        ld (numbering),hl
        ld b,l
        ld hl,page_length
        call .default
        ld b,USUAL_TAB_WIDTH
        ld hl,tab_width
.default:
        ld a,(hl)
        inc hl
        or (hl)
        ret nz
        dec hl
        ld (hl),b
        ret

put_blank_tape:
        ld b,BLANK_TAPE_LENGTH
.next:  push bc
        xor a
        call put_character
        pop bc
        djnz .next
        ret

; In: C = character.  Out: Z if it is a form feed and F is given.  Keeps: C.
is_dropped_form_feed:
        ld a,c
        cp FORM_FEED
        ret nz
        ld a,(dropping_form_feeds)
        cp 1
        sbc a,a
        ret

put_end_of_file:
        ld a,END_OF_FILE
; In: A = character.
put_character:
        ld c,a
        cp FORM_FEED
        jr z,.form_feed
        ld a,(at_line_start)
        or a
        call nz,start_line
        ld a,c
        cp ' '
        jr nc,put_in_column
        cp LF
        jr nz,put_expanding_tab
        ld (at_line_start),a
        jp write_character
.form_feed:
        call is_dropped_form_feed
        ret z
put_form_feed:
        ld hl,0
        ld (page_line),hl
        ld c,FORM_FEED
        jp write_character

; In: C = character.
put_expanding_tab:
        ld a,c
        cp CR
        jr z,.return
        cp TAB
        jp nz,write_character
        ld de,(tab_width)
        ld a,d
        or e
        jp z,write_character
        ld hl,(column)
.reduce:
        sbc hl,de
        jr nc,.reduce
.blank: push hl                         ; minus the blanks still due
        ld c,' '
        call put_in_column
        pop hl
        inc hl
        ld a,h
        or l
        jr nz,.blank
        ret
.return:
        ld hl,0
        ld (column),hl
        jp write_character

; In: C = a character that takes up a column.
put_in_column:
        ld de,(column)
        inc de
        ld (column),de
        ld hl,(line_width)
        ld a,h
        or l
        jp z,write_character
        sbc hl,de
        jp nc,write_character
        ret

; Keeps: C.
start_line:
        push bc
        xor a
        ld (at_line_start),a
        call count_page_line
        ld a,(numbering)
        or a
        call nz,put_line_number
        pop bc
        ret

count_page_line:
        ld de,(page_length)
        ld a,d
        or e
        ret z
        ld hl,1
        sbc hl,de
        jr nz,.count
        ld e,USUAL_PAGE_LENGTH
.count: ld hl,(page_line)
        inc hl
        ld (page_line),hl
        or a
        sbc hl,de
        ret c
        jr put_form_feed

; N gives leading blanks and a colon; N2 leading zeros and a tab.
put_line_number:
        call count_line
        ld a,(numbering)
        dec a
        ld e,'0'
        jr nz,.digits
        ld e,' '
.digits:
        ld hl,line_number
        ld b,NUMBER_DIGITS
.next:  ld a,(hl)
        or a
        jr z,.put
        ld e,'0'
.put:   add a,e                         ; E is what a zero looks like by now
        ld c,a
        push bc
        push de
        push hl
        call put_in_column
        pop hl
        pop de
        pop bc
        inc hl
        djnz .next
        ld a,(numbering)
        dec a
        ld c,TAB
        jp nz,put_expanding_tab
        ld c,':'
        call put_in_column
        ld c,' '
        jp put_in_column

; The number is kept as decimal digits, the highest first.
count_line:
        ld hl,line_number + NUMBER_DIGITS
        ld b,NUMBER_DIGITS
.carry: dec hl
        inc (hl)
        ld a,(hl)
        sub 10
        ret nz
        ld (hl),a
        djnz .carry
        ret
