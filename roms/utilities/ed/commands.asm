; The commands that move, delete, type and set modes.

PAGE_LINES = 23
POLLS_PER_SLEEP = 20                    ; which lasts half a second
ROUNDS_PER_POLL = 1800                  ; of 26 T-states

; Out: DE = `count`, NZ if it goes backwards.
signed_count:
        ld de,(count)
        ld a,(backwards)
        or a
        ret

; Out: HL = the position that the count means in lines. 0 is the start of the pointer's line.
line_target:
        call signed_count
        jp nz,lines_back
        ld a,d
        or e
        jp z,lines_back
        jp lines_ahead

; Out: HL = the position that the count means in characters.
character_target:
        call signed_count
        jr nz,.back
        call text_after
        call .limit
        add hl,de
        ret
.back:  call text_before
        call .limit
        or a
        sbc hl,de
        ret
; Out: DE = the smaller of DE and BC.
.limit: ld a,c
        sub e
        ld a,b
        sbc a,d
        ret nc
        ld d,b
        ld e,c
        ret

; A count of 0 means the end, as a minus sign does.
move_to_end:
        call signed_count
        ld hl,(text_end)
        jp nz,move_to
        ld a,d
        or e
        jp z,move_to
        ld hl,text_start
        jp move_to

move_characters:
        call character_target
        jp move_to

delete_characters:
        call character_target
        jp delete_to

move_lines:
        call line_target
        jp move_to

delete_lines:
        call line_target
        jp delete_to

move_and_type:
        call move_lines
        ld de,1
        jr type_pages.type

type_lines:
        call line_target
        jp type_to

type_pages:
        call count_down
        jr z,.page
.next:  ld de,PAGE_LINES
        ld a,(backwards)
        or a
        push af
        call nz,lines_back
        pop af
        call z,lines_ahead
        call span_to
        jr z,.page
        jr c,.move
        add hl,bc
.move:  call move_to
        call .page
        call count_down
        jr nz,.next
        ret
.page:  ld de,PAGE_LINES
.type:  call lines_ahead
        jp type_to

set_upper_case:
        ld hl,upper_case_mode
; In: HL = a mode, which a minus sign turns off.
set_mode:
        ld a,(backwards)
        sub 1
        sbc a,a
        ld (hl),a
        ret

; 0V shows the free space and the size of the buffer.
set_numbering:
        call count_down
        ld hl,numbering
        jr nz,set_mode
        call free_space
        call print_decimal
        ld a,'/'
        call print_char
        call buffer_size
        call print_decimal
        jp new_line

; A key ends the wait. 0Z counts all the way round, which takes hours.
sleep:  ld de,(count)
.unit:  ld b,POLLS_PER_SLEEP
.poll:  call poll_key
        ret nz
        ld hl,ROUNDS_PER_POLL
.wait:  dec hl
        ld a,h
        or l
        jr nz,.wait
        djnz .poll
        dec de
        ld a,d
        or e
        jr nz,.unit
        ret

upper_case_mode:
        db 0
