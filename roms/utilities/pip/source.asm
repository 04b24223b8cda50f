; Reading a file or a device. A reader gives a byte in A, or carry and END_OF_FILE.

MOST_RECORDS = 255                      ; in one buffer
XOFF = $13

; In: HL = FCB.
name_source:
        ld ix,source_file
        call set_file_name
        ld hl,(token_place)
        ld (source_place),hl
        ret

; Out: IX = the source file.  Keeps: BC, DE.
select_source:
        ld ix,source_file
        ld hl,source_place
        jp go_to_place

open_source_file:
        call select_source
        call open_file
        jp c,no_file
        ld hl,source_file
        call is_hidden
        jp nz,no_file
        ld hl,0
        ld (source_left),hl
        call is_program
        ld a,1
        jr z,.kind
        ld a,(object_mode)
.kind:  ld hl,read_file_byte
        jr set_source_reader

; In: IX = device.
open_source_device:
        ld (source_device),ix
        ld hl,read_device_byte
        ld a,(object_mode)
; In: HL = reader, A = not zero if ^Z does not end the source.
set_source_reader:
        ld (source_reader),hl
        ld (source_is_binary),a
        ret

; In: HL = FCB or directory entry.  Out: NZ if it is a system file and R is not given.  Keeps: HL.
is_hidden:
        push hl
        pop iy
        ld a,(reading_system_files)
        or a
        jr z,.test
        xor a
        ret
.test:  bit 7,(iy+FCB_SYSTEM)
        ret

; Out: Z if the source file's type is COM.
is_program:
        ld de,source_file + FCB_TYPE
        ld hl,.type
        ld b,TYPE_LENGTH
.next:  ld a,(de)
        and $7f
        cp (hl)
        ret nz
        inc de
        inc hl
        djnz .next
        ret
.type:  db "COM"

; Copies the source file as it is, through one buffer.
copy_records:
        call free_pages
        ld ix,source_file
        call set_buffer_pages
        call open_source_file
.next:  call fill_buffer
        ret c
        call write_whole_records
        ld a,(source_file + FILE_STOPPED)
        or a
        ret nz
        call select_source
        jr .next

; Gives half of the free memory to the source and half to the destination.  Keeps: IX.
share_memory:
        push ix
        call free_pages
        srl a
        ld b,a
        ld ix,source_file
        call set_buffer_pages
        ld a,h
        add a,b
        ld h,a
        ld (destination_file + FILE_BUFFER),hl
        ld (destination_next),hl
        add a,b
        ld (destination_end_page),a
        pop ix
        ret

; Out: HL = the first whole free page, A = how many there are.
free_pages:
        ld hl,(free_start)
        inc h
        ld l,0
        ld a,(BDOS_POINTER + 1)
        sub h
        ret

; In: IX = file, HL = buffer, A = its size in pages.  Keeps: BC, HL.
set_buffer_pages:
        add a,a
        jp nc,set_file_buffer
        ld a,MOST_RECORDS
        jp set_file_buffer

; A reader. Between the lines of a text, ^Z on the keyboard ends the file and any other key the command.
read_file_byte:
        ld hl,(source_left)
        ld a,h
        or l
        jr z,.refill
        dec hl
        ld (source_left),hl
        ld hl,(source_next)
        ld a,(hl)
        inc hl
        ld (source_next),hl
        xor LF
        jr z,.line_end
        xor LF
        ret
.refill:
        call select_source
        call fill_buffer
        jr c,end_of_source
        ld (source_next),hl
        ld (source_left),bc
        jr read_file_byte
.line_end:
        ld a,(source_is_binary)
        or a
        jr nz,.go_on
        ld a,F_CONSOLE_STATUS
        call system_call
        or a
        jr nz,.key
.go_on: ld a,LF
        ret
.key:   call read_key
        cp CTRL_Z
        jp nz,aborted
end_of_source:
        ld a,END_OF_FILE
        scf
        ret

; A reader. In block mode the device sends XOFF to let the disk catch up.
read_device_byte:
        ld ix,(source_device)
        call call_device
        cp XOFF
        jr nz,.done
        ld hl,(block_mode)
        inc l
        dec l
        jr z,.done
        ld a,(destination_is_open)
        or a
        call nz,flush_destination
        jr read_device_byte
.done:  or a
        ret
