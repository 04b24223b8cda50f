; Messages, and lines from the keyboard or a job.

STRING_END = '$'

; In: DE = text that ends in `$`, for a new line.
print_message:
        push de
        call print_newline
        pop de
; In: DE = text that ends in `$`.
print_string:
        ld c,F_PRINT_STRING
        jp BDOS

print_newline:
        ld de,.text
        jr print_string
.text:  db CR, LF, STRING_END

; In: A = character.  Keeps HL.
print_char:
        push hl
        ld e,a
        ld c,F_CONSOLE_OUTPUT
        call BDOS
        pop hl
        ret

; Prints any text in as few calls as its dollar signs allow.
; In: HL = text, DE = the place after it, which is overwritten.
print_span:
        ld a,STRING_END
        ld (de),a
        push de
        push hl
        ex de,hl
        call print_string
        pop hl
        ld a,STRING_END
        ld b,a                          ; more than any span's length
        cpir
        pop de
        ex de,hl
        or a
        sbc hl,de
        ret c
        add hl,de
        ex de,hl
        push de
        call print_char
        pop de
        jr print_span

; Takes a waiting key, if there is one.  Out: NZ if there was.
poll_key:
        ld c,F_CONSOLE_STATUS
        call BDOS
        or a
        ret z
        ld c,F_CONSOLE_INPUT
        call BDOS
        or $ff
        ret

; Fills the line buffer from the job, or else from the keyboard.
read_line:
        call read_job_line
        jr nc,prepare_line
        ld de,line_buffer
        ld c,F_READ_LINE
        call BDOS
; Puts the line in upper case, ends it with a zero and has the parser start on it.
prepare_line:
        ld hl,line
        ld (cursor),hl
        ld a,(line_length)
        and LINE_CAPACITY
        ld b,a
        inc b
        jr .test
.next:  ld a,(hl)
        sub 'a'
        cp 26
        jr nc,.kept
        add a,'A'
        ld (hl),a
.kept:  inc hl
.test:  djnz .next
        ld (hl),b
        ret

; Shows the word that was parsed last with a question mark, and gives up the command and the job.
reject_word:
        call print_newline
        ld hl,(word)
.next:  ld a,(hl)
        or a
        jr z,.end
        cp ' '
        jr z,.end
        call print_char
        inc hl
        jr .next
.end:   ld a,'?'
        call print_char
        call print_newline
abandon_job:
        call end_job
        jp next_command
