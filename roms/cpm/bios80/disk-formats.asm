; The two disk formats, and the record that the BDOS has chosen.

DRIVES = 4
FLOPPY_BLOCKS = 136
FLOPPY_CHECKED_RECORDS = 16
LARGE_BLOCKS = 1000
LARGE_MARK = 'H'                ; in place of the DOS's 'A', in the first sector of the DOS directory track
DESCRIBED_MARK = $d0            ; the same place; the disk's own DPB follows it
MARK_OFFSET = 2

floppy_parameters:
        dw 2 * SECTORS_PER_TRACK
        db 3, 7, 0              ; blocks of 1K
        dw FLOPPY_BLOCKS - 1, 63
        db %11000000, 0
        dw FLOPPY_CHECKED_RECORDS, 2

large_parameters:
        dw 256
        db 6, 63, 3             ; blocks of 8K
        dw LARGE_BLOCKS - 1, 511
        db %11000000, 0
        dw 0, 2

; A place is a record, a Commodore track and a drive, in this order.
chosen_place:
chosen_record:
        db 0
chosen_track:
        db 0
chosen_drive:
        db 0
dma:    dw DEFAULT_DMA

held_place:                     ; of the record in held_record
        db 0
held_track:                     ; 0 when none is held
        db 0, 0

buffered_track:                 ; the mailbox's track while its buffer holds that sector, else 0
        db 0
drive_inserted:                 ; which of A and B is in a single drive
        db 0
