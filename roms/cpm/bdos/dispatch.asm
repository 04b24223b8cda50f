; The way into each function, and the ways out. A function gets the caller's DE, and ends by jumping to a `return_`.
; Each leaves Z set and keeps at least the registers that Commodore's system keeps, as programs have come to rely on that.

DRIVE_CODE_MASK = $1f
NAMED_DRIVES = 30               ; the codes 0 and 31 (as in `?`) mean the current drive

; In: C = function, DE = argument.
dispatch:
        ld (caller_stack),sp
        ld sp,stack_top
        ld a,c
        cp F_CONSOLE_OUTPUT
        jr nz,.by_table
f_console_output = $
        ld c,e
        call poll_and_print
        jr return_zero
.by_table:
        cp FUNCTION_COUNT
        jr nc,return_zero
        add a,a
        add a,lo(functions)
        ld l,a
        ld h,hi(functions)
        assert lo(functions) + 2 * FUNCTION_COUNT <= $100, "the table must lie in one page"
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ld c,e
jump_to_hl:
        jp (hl)

return_zero:
        xor a
        ld l,a
        ld h,a
        ld b,a
        ld sp,(caller_stack)
        ret

; Runs the code that follows the call as a subroutine, with IX = FCB and its drive in use, and returns its A.
; In: DE = FCB, which the caller gets back.
file_function:
        pop hl
        push ix
        push hl
        push de
        pop ix
        call forget_directory_record
        ld a,(de)
        and DRIVE_CODE_MASK
        dec a
        cp NAMED_DRIVES
        jr c,.drive_known
        xor a
        ld (de),a
        ld a,(current_drive)
.drive_known:
        call use_drive
        pop hl
        call jump_to_hl
        push af
        ld a,(current_drive)            ; for programs that go on to call the BIOS
        ld hl,bios_drive
        cp (hl)
        call nz,point_bios_at_drive
        pop af
        ex (sp),ix
        pop de
; In: A = result.
return_byte:
        ld l,a
        xor a
        ld h,a
        ld b,a
        ld a,l
        ld sp,(caller_stack)
        ret

; In: HL = result.
return_word:
        xor a
        ld a,l
        ld b,h
        ld sp,(caller_stack)
        ret

f_version:
        ld a,VERSION
        jr return_byte

f_get_io_byte:
        ld a,(IO_BYTE)
        jr return_byte

f_set_io_byte:
        ld a,e
        ld (IO_BYTE),a
        jp return_zero

USER_MASK = $1f

f_user: ld a,e
        inc a
        jr z,.get
        ld a,e
        and USER_MASK
        ld (user),a
        jp return_zero
.get:   ld a,(user)
        jr return_byte

functions:
        dw BIOS + BIOS_WBOOT, f_console_input, f_console_output, f_reader_input, f_punch_output
        dw f_list_output, f_direct_console, f_get_io_byte, f_set_io_byte, f_print_string
        dw f_read_line, f_console_status, f_version, f_reset_disks, f_select_disk
        dw f_open, f_close, f_search_first, f_search_next, f_delete
        dw f_read, f_write, f_make, f_rename, f_login_vector
        dw f_current_disk, f_set_dma, f_allocation_vector, f_protect_disk, f_read_only_vector
        dw f_set_attributes, f_disk_parameters, f_user, f_read_random, f_write_random
        dw f_file_size, f_set_random_record, f_reset_drives, return_zero, return_zero
        dw f_write_zero_fill
FUNCTION_COUNT = ($ - functions) / 2

caller_stack:
        dw 0
user:   db 0
