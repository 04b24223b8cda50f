; The BDOS's tables for each drive.

ALLOCATION_SIZE = (LARGE_BLOCKS + 7) / 8

; The BIOS's own six pages are full, so these lie behind the mailbox.
glances = z_command + $3f
disk_headers = z_command + $40
held_record = z_command + $80
        assert disk_headers + DRIVES * DPH_SIZE <= held_record, "the disk headers are too long"

; And this in the KERNAL's tape buffer, which stays untouched unless drive D is used.
last_allocation_vector = (TAPE_BUFFER + Z80_VIEW) & $ffff

; The cold boot code lies here first.
        variables $
directory_buffer:
        reserve RECORD_SIZE
allocation_vectors:
        reserve (DRIVES - 1) * ALLOCATION_SIZE
        assert $ <= bios + BIOS_SIZE, "the BIOS is too long"
        endvariables
