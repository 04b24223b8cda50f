; What the parameters E, Z, U, L, S and Q do to the characters of a source.

; Copies the open source to the destination.
copy_characters:
        call find_start
        ld a,(checking_hex)
        ld hl,dropping_hex_end
        or (hl)
        jp nz,copy_hex_records
.next:  call next_character
        ret c
        call put_character
        jr .next

; The next character of the section that S and Q choose.  Out: A = character, or carry and END_OF_FILE.
next_character:
        ld hl,(filter_reader)
call_hl:
        jp (hl)

; A reader of the whole source.
read_translated:
        ld hl,(source_reader)
        call call_hl
        ret c
        ld c,a
        ld a,(echoing)
        or a
        call nz,echo
        ld a,(zeroing_parity)
        or a
        jr z,.case
        res 7,c
.case:  ld a,(upper_casing)
        or a
        jr nz,.upper
        ld a,(lower_casing)
        or a
        ld a,c
        call nz,to_lower
.test:  cp END_OF_FILE
        scf
        ccf
        ret nz
        ld a,(source_is_binary)
        cp 1
        ld a,END_OF_FILE
        ret
.upper: ld a,c
        call to_upper
        jr .test

; In: A = character.  Out: A = its lower case.
to_lower:
        cp 'A'
        ret c
        cp 'Z' + 1
        ret nc
        add a,'a' - 'A'
        ret

; In: C = character.  Keeps: C.
echo:   call is_dropped_form_feed
        ret z
        ld a,c
        jp print_char

; Skips the source up to the string of S, and chooses the reader for what follows.
find_start:
        ld hl,(start_string)
        ld a,h
        or l
        jr z,start_section
        ld (replay_next),hl
        call forget_recent
.next:  ld hl,(start_string)
        call recent_ends_with
        ld hl,read_start_string
        jr z,set_filter_reader
        call read_translated
        jp c,start_not_found
        call remember
        jr .next

start_section:
        call forget_recent
        ld hl,(quit_string)
        ld a,h
        or l
        ld hl,read_translated
        jr z,set_filter_reader
        ld hl,read_until_quit
; In: HL = reader.  Out: no carry.  Keeps: A.
set_filter_reader:
        ld (filter_reader),hl
        or a
        ret

; A reader. The string of S is part of the copy, and has been read already.
; If Q has the same string, the copy ends one character after it.
read_start_string:
        ld hl,(replay_next)
        call string_end
        inc b
        djnz .more
        ld hl,(start_string)
        ld de,(quit_string)
.same:  ld a,(de)
        cp (hl)
        jr nz,.section
        inc de
        inc hl
        cp CTRL_Z
        jr nz,.same
        call read_translated
        ld hl,read_until_quit.found
        jr set_filter_reader
.section:
        call start_section
        jp next_character
.more:  ld hl,(replay_next)
        ld a,(hl)
        inc hl
        ld (replay_next),hl
        or a
        ret

; A reader. After the string of Q, the next character is dropped and the line is ended.
read_until_quit:
        ld hl,(quit_string)
        call recent_ends_with
        jr z,.found
        call read_translated
        jp c,quit_not_found
        jr remember
.found: call read_translated
        ld a,CR
        ld hl,.line_feed
        jr set_filter_reader
.line_feed:
        ld a,LF
        ld hl,end_of_source
        jr set_filter_reader

; No string holds a zero, so none matches across one.
forget_recent:
        xor a
; In: A = character.  Out: no carry.  Keeps: A.
remember:
        ld hl,recent_index
        inc (hl)
        ld l,(hl)
        ld h,hi(recent_characters)
        ld (hl),a
        or a
        ret

; In: HL = string.  Out: Z if it equals the last characters remembered.
recent_ends_with:
        call string_end
        ld a,(recent_index)
        ld e,a
        ld d,hi(recent_characters)
        inc b
.next:  dec b
        ret z
        dec hl
        ld a,(de)
        cp (hl)
        ret nz
        dec e
        jr .next
