; SUBMIT jobs. A:$$$.SUB holds one line in each record, the last line first, so taking one only shortens the file.
; It lies in the current user area, or in area 0 if the job has left that with USER.

; Resets the disks, which tells whether area 0 may hold a job.  In: A = the user to go on as.
reset_disks:
        push af
        xor a
        call set_user
        ld c,F_RESET_DISKS
        call BDOS
        pop bc
        or b
        ld (job_may_wait),a
        ld a,b
        jp set_user

; Takes the job's next line into the line buffer and shows it. A key ends the job.  Out: carry if there is none.
read_job_line:
        ld hl,take_last_record
        call with_job_file
        jr c,end_job
        ld hl,text_buffer
        ld de,line_length
        ld bc,RECORD_SIZE
        ldir
        ld hl,text_buffer
        ld a,(hl)
        and LINE_CAPACITY
        inc hl
        ld c,a
        ld d,h
        ld e,l
        add hl,bc
        ex de,hl
        call print_span
        call poll_key
        ret z
        jp abandon_job

; Out: carry.
end_job:
        ld hl,.erase
        call with_job_file
        xor a
        ld (job_may_wait),a
        scf
        ret
.erase: ld c,F_DELETE
        jr job_call

; Out: the record in text_buffer, or carry if the file is empty or cannot be shortened.
take_last_record:
        ld a,(job_fcb + FCB_RC)
        sub 1
        ret c
        ld (job_fcb + FCB_CR),a
        ld de,text_buffer
        call set_dma
        ld c,F_READ
        call job_call
        add a,$ff
        ret c
        ld hl,job_fcb + FCB_S2
        ld (hl),0                       ; with bit 7 clear, close writes the entry
        inc hl
        dec (hl)
        assert FCB_RC == FCB_S2 + 1
        ld c,F_CLOSE
; In: C = function.  Out: carry if it returned NOT_FOUND.
job_directory_call:
        call job_call
        add a,1
        ret

; In: C = function.  Out: A = its result.
job_call:
        ld de,job_fcb
        jp BDOS

; Opens the job's file and calls a routine in its user area.
; In: HL = routine.  Out: carry if there is no job, or the routine's carry.
with_job_file:
        ld a,(job_may_wait)
        sub 1
        ret c
        push hl
        call get_user
        ld (.user),a
        call .open
        jr nc,.opened
        ld a,(.user)
        sub 1
        jr c,.opened
        xor a
        call set_user
        call .open
.opened:
        pop hl
        call nc,jump_to_hl
        push af
        ld a,(.user)
        call set_user
        pop af
        ret
.open:  ld c,F_OPEN
        jr job_directory_call
.user:  db 0

job_may_wait:
        db 0
job_fcb:
        db 1, "$$$     SUB"
        ds FCB_CR + 1 - FCB_EX
