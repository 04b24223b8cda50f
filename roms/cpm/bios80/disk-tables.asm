; The BDOS's tables for each drive.

ALLOCATION_SIZE = (LARGE_BLOCKS + 7) / 8

; The BIOS's own six pages are full, so these lie behind the mailbox.
glances = z_command + $3f
disk_headers = z_command + $40
held_record = z_command + $80
        assert disk_headers + DRIVES * DPH_SIZE <= held_record, "the disk headers are too long"

; And these at the far end of the 6510's stack and in the tape buffer, which stay untouched unless C or D is used.
allocation_vector_c = (STACK_PAGE + Z80_VIEW) & $ffff
allocation_vector_d = (TAPE_BUFFER + Z80_VIEW) & $ffff

; The cold boot code lies here first.
        variables $
directory_buffer:
        reserve RECORD_SIZE
allocation_vectors:
        reserve 2 * ALLOCATION_SIZE
        assert $ <= hardware_vectors, "the BIOS is too long"
        endvariables
