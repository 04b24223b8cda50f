; The part of XSUB that stays below the CCP. It stands in for the BDOS's line input and for the warm boot.

        include "../../include/cpm.asm"
        include "layout.asm"

BIOS_TABLE_SIZE = BIOS_SECTRAN + 3

        org ORIGIN
        jp start
        org ORIGIN + ENTRY_OFFSET
entry:  jp serve_call
        db "xsub"

start:  ld hl,(BDOS_POINTER)
        ld (real_bdos + 1),hl
        ld hl,entry
        ld (BDOS_POINTER),hl
        ld hl,(BIOS_POINTER)
        ld (real_warm_boot),hl
        ld l,0
        ld de,bios_table
        ld bc,BIOS_TABLE_SIZE
        ldir
        ld hl,warm_boot
        ld (bios_table + BIOS_WBOOT + 1),hl
        ld hl,bios_table + BIOS_WBOOT
        ld (BIOS_POINTER),hl
        ret

; A real warm boot would remove XSUB. The CCP is still there, as no program may use memory above `entry`.
warm_boot:
        ld sp,stack_top
        ld de,.message
        ld c,F_PRINT_STRING
        call real_bdos
        ld hl,entry
        ld (BDOS_POINTER),hl
        ld hl,DEFAULT_DMA
        ld (dma),hl
        ld hl,(real_warm_boot)
        call real_bios
        ld de,-(BIOS_WBOOT + BDOS_SIZE + CCP_SIZE) + 3  ; the entry that runs no stored command
        add hl,de
        ld a,(DRIVE_AND_USER)
        ld c,a
        jp (hl)
.message:
        db CR, LF, "(xsub active)$"

; In: C = function, DE = its argument.
serve_call:
        ld a,c
        cp F_READ_LINE
        jr z,read_job_line
        ld hl,DEFAULT_DMA
        cp F_RESET_DISKS
        jr z,.note
        cp F_SET_DMA
        jr nz,real_bdos
        ld h,d
        ld l,e
.note:  ld (dma),hl
real_bdos:
        jp 0

; In: DE = the program's buffer.
read_job_line:
        ld (callers_stack),sp
        ld sp,stack_top
        push de
        call take_job_record
        pop de
        jr z,.job_ended
        call deliver_line
        ld sp,(callers_stack)
        xor a
        ld b,a
        ld h,a
        ld l,a
        ret
.job_ended:
        ld hl,(real_warm_boot)
        ld (BIOS_POINTER),hl
        ld sp,(callers_stack)
        ld c,F_READ_LINE
        jr real_bdos

; Programs reach the BIOS through the word at 0001h, so it must lead to a whole table.
        org ORIGIN + $100
bios_table:
        ds BIOS_TABLE_SIZE

; Moves the job's last record to `record`.  Out: Z if there is none.
take_job_record:
        ld de,record
        ld c,F_SET_DMA
        call real_bdos
        ld c,F_OPEN
        call .on_job
        inc a
        jr z,.done
        ld a,(job + FCB_RC)
        or a
        jr z,.done
        dec a
        ld (job + FCB_CR),a
        ld c,F_READ
        call .on_job
        ld hl,job + FCB_RC
        dec (hl)
        dec hl
        ld (hl),0                       ; S2: the file counts as written, so closing shortens it
        ld c,F_CLOSE
        call .on_job
        inc a
.done:  push af
        ld de,(dma)
        ld c,F_SET_DMA
        call real_bdos
        pop af
        ret
.on_job:
        ld de,job
        jp real_bdos

; Copies `record` to a buffer of function 10, as far as it fits, and shows it.  In: DE = buffer.
deliver_line:
        ld hl,record
        ld a,(de)
        cp (hl)
        jr c,.fits
        ld a,(hl)
.fits:  inc de
        ld (de),a
        ld b,a
        inc b
.next:  dec b
        jr z,.end
        inc hl
        inc de
        ld a,(hl)
        ld (de),a
        call .show
        jr .next
.end:   ld a,CR
        call .show
        ld a,LF
.show:  push bc
        push de
        push hl
        ld e,a
        ld c,F_CONSOLE_OUTPUT
        call real_bdos
        pop hl
        pop de
        pop bc
        ret

        include "../../include/real-bios.asm"

dma:    dw DEFAULT_DMA
job:    db 1, "$$$     SUB"
        ds FCB_CR + 1 - FCB_EX
real_warm_boot: reserve 2
callers_stack:  reserve 2
record:         reserve RECORD_SIZE
                reserve 32
stack_top:
        assert $ <= ORIGIN + RESIDENT_PAGES * $100, "XSUB outgrows its pages"
