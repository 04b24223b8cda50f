; The BDOS: CP/M 2.2's console and file calls.
; A routine may change AF, BC, DE and HL unless it says otherwise. During a file call, IX points to the caller's FCB.

        include "../../include/cpm.asm"

BIOS = ORIGIN + CCP_SIZE + BDOS_SIZE
VERSION = $0022
NOT_FOUND = $ff
STACK_SIZE = 96                 ; BIOS routines, and patches of them, run on this stack too

        org ORIGIN + CCP_SIZE
serial_number:
        db 0, 22, 0, 0, 0, 0
bdos:   jp dispatch
; Programs put their own handlers here.
on_bad_sector:
        dw report_bad_sector
on_bad_drive:
        dw report_bad_drive
on_read_only_disk:
        dw report_read_only_disk
on_read_only_file:
        dw report_read_only_file

        include "dispatch.asm"
        include "console.asm"
        include "line-editor.asm"
        include "errors.asm"
        include "drives.asm"
        include "transfer.asm"
        include "allocation.asm"
        include "directory.asm"
        include "search.asm"
        include "names.asm"
        include "extents.asm"
        include "records.asm"
        include "random.asm"

        assert $ + STACK_SIZE <= BIOS, "the BDOS is too long"
        ds BIOS - $
stack_top:
