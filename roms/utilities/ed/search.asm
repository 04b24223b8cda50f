; The commands that look for a string: F, N, S and J. A string is a length and its characters.

; Reads up to ^Z or the line's end.  In: HL = where it goes.  Out: HL = past it.
read_string:
        ld d,h
        ld e,l
        ld (hl),0
.next:  inc de
        call next_character
        cp CR
        jr z,.done
        cp CTRL_Z
        jr z,.done
        cp CTRL_L
        jr nz,.store
        ld a,CR
        ld (de),a
        inc de
        inc (hl)
        ld a,LF
.store: call translate
        ld (de),a
        inc (hl)
        jr .next
.done:  ex de,hl
        ret

; In: HL = string.  Out: HL = the string after it.
next_string:
        ld e,(hl)
        ld d,0
        add hl,de
        inc hl
        ret

; In: HL = string.  Out: Z, DE = the start and HL = the end of its first occurrence after the pointer; or NZ.
search: push hl
        pop ix
        call text_after
        ld d,h
        ld e,l
        ld a,(ix+0)
        or a
        ret z
        dec a
        push hl
        ld h,b
        ld l,c
        ld c,a
        ld b,0
        sbc hl,bc                       ; the places at which it could begin
        ld b,h
        ld c,l
        pop hl
        ret c
.first: ld a,b
        or c
        jr z,.missing
        ld a,(ix+1)
        cpir
        ret nz
        push bc
        push hl
        push ix
        pop de
        inc de
        ld b,(ix+0)
.rest:  dec b
        jr z,.found
        inc de
        ld a,(de)
        cp (hl)
        inc hl
        jr z,.rest
        pop hl
        pop bc
        jr .first
.found: pop de
        dec de
        pop bc
        ret
.missing:
        inc a
        ret

; Moves the pointer past the first string.  Out: DE = that string's length.
find_first_string:
        ld hl,strings
        call search
        jp nz,not_found
        call move_to
        ld de,(strings)
        ld d,0
        ret

find_command:
        ld hl,strings
        call read_string
.next:  call count_down
        ret z
        call find_first_string
        jr .next

; Goes on through the file, a bufferful at a time.
find_in_file_command:
        ld hl,strings
        call read_string
.next:  call count_down
        ret z
.look:  ld hl,strings
        call search
        jr z,.found
        call write_buffer
        call append_half
        call text_after
        jr nz,.look
        jp not_found
.found: call move_to
        jr .next

substitute_command:
        ld hl,strings
        call read_string
        call read_string
.next:  call count_down
        ret z
        call find_first_string
        ld hl,(gap_start)
        or a
        sbc hl,de
        push hl
        call require_room
        pop hl
        call delete_to
        call insert_second_string
        jr .next

; Refuses a substitution that could be only half done.  In: DE = the length of what goes.
require_room:
        push de
        ld hl,strings
        call next_string
        ld c,(hl)
        ld b,0
        call free_space
        pop de
        add hl,de
        sbc hl,bc
        ret nc
        jp buffer_full

; Out: HL = the third string.
insert_second_string:
        ld hl,strings
        call next_string
        ld b,(hl)
        inc b
.next:  inc hl
        dec b
        ret z
        ld a,(hl)
        call insert_character
        jr .next

juxtapose_command:
        ld hl,strings
        call read_string
        call read_string
        call read_string
.next:  call count_down
        ret z
        call find_first_string
        call insert_second_string
        call search
        jp nz,not_found
        ex de,hl
        call delete_to
        jr .next
