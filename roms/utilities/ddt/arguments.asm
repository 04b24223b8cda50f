; The line that was typed, and the hexadecimal numbers on it.

INPUT_LENGTH = 32
MOST_ARGUMENTS = 3

; Out: Z if the line is empty.  Keeps BC, DE and HL.
read_input:
        push hl
        ld hl,input_buffer
        ld a,INPUT_LENGTH
        call read_line
        ld (input_position),hl
        pop hl
        ret

; Out: A = the next character in upper case; 0 and Z at the line's end, which is not passed.  Changes nothing else.
next_character:
        push hl
        ld hl,(input_position)
        ld a,(hl)
        or a
        jr z,.done
        inc hl
        ld (input_position),hl
        call to_upper
        or a
.done:  pop hl
        ret

; Reads a number and the comma or blank after it. Of more than four digits the last count.
; Out: HL = value, B = digits, A = that separator, Z at the line's end; carry at any other character.  Keeps C and DE.
read_number:
        ld hl,0
        ld b,h
.next:  call next_character
        ret z
        cp ','
        jr z,.separator
        cp ' '
        jr z,.separator
        call hex_digit_value
        ret c
        add hl,hl
        add hl,hl
        add hl,hl
        add hl,hl
        or l
        ld l,a
        inc b
        jr .next
.separator:
        or a
        ret

; As `read_arguments`, but a comma may stand in the place of the first number.
read_arguments_after_default:
        ld c,','
        jr read_arguments.start

; Reads the rest of the line.  In: A = the most numbers allowed, HL = what stands in for the first.
; Out: A = their count, HL, DE and BC = the numbers, Z if there are none.
read_arguments:
        ld c,0
.start: ld (arguments),hl
        ld ix,arguments
        ld d,a
        ld e,0
.next:  call read_number
        jp c,error
        push af
        inc b
        djnz .store
        pop af
        jr z,.done
        xor c
        or e
        jp nz,error
        inc a
        push af
        jr .count
.store: ld a,e
        cp d
        jp z,error
        ld (ix+0),l
        ld (ix+1),h
.count: inc ix
        inc ix
        inc e
        pop af
        jr nz,.next
.done:  ld a,e
        ld hl,(arguments)
        ld de,(arguments + 2)
        ld bc,(arguments + 4)
        or a
        ret

; In: A = count.  Out: HL, DE and BC = exactly that many numbers.
require_arguments:
        push af
        call read_arguments
        ex (sp),hl
        cp h
        pop hl
        ret z
        jp error

; In: HL = address, DE = the last of a range.  Out: carry if it lies past that.  Changes: A.
is_past:
        ld a,e
        sub l
        ld a,d
        sbc a,h
        ret

; Steps through a range, but not round the top of memory.  In: HL, DE as above.  Out: HL; carry at the end.  Changes: A.
step_in_range:
        inc hl
        ld a,h
        or l
        scf
        ret z
        jr is_past

input_position:
        dw 0
