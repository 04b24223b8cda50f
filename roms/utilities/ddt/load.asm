; The I and R commands: naming a file, and reading it into memory.

; Fills both default FCBs, as the CCP would.
input_command:
        ld hl,(input_position)
        ld de,input_file
        call .parse
        ld de,DEFAULT_FCB
        call .copy
        ld de,input_file
        call .parse
        ld de,SECOND_FCB
        call .copy
        xor a
        ld (DEFAULT_FCB + FCB_CR),a
        ret
.parse: call parse_file_name
        ret nc
        jp error
.copy:  push hl
        ld hl,input_file
        ld bc,FCB_BLOCKS
        ldir
        pop hl
        ret

read_command:
        ld hl,0
        ld a,1
        call read_arguments
; The default FCB and buffer stay as they are, for the program.  In: HL = offset.
load_file:
        ld (load_offset),hl
        ld ix,input_file
        ld hl,DEFAULT_FCB
        call set_file_name
        ld hl,file_buffer
        ld a,1
        call set_file_buffer
        call open_file
        jr c,load_failed
        call is_hex_file
        push af
        call z,load_hex
        pop af
        call nz,load_binary
        call restore_dma
        call print_inline
        db CR, LF, "NEXT  PC", CR, LF, 0
        ld hl,(next_free)
        call print_hex_word
        call print_space
        ld hl,(saved_pc)
        jp print_hex_word

load_failed:
        call restore_dma
        call report_failure
        jp error

restore_dma:
        ld de,DEFAULT_DMA
        ld a,F_SET_DMA
        jp system_call

; Out: Z if it is.
is_hex_file:
        ld hl,(DEFAULT_FCB + FCB_TYPE)
        ld de,'E' << 8 | 'H'
        or a
        sbc hl,de
        ret nz
        ld a,(DEFAULT_FCB + FCB_TYPE + 2)
        cp 'X'
        ret

; In: IX = file.
load_binary:
        ld hl,(load_offset)
        ld de,TPA
        add hl,de
.next:  call read_byte
        jr c,note_loaded
        call store_loaded
        jr .next

; The last record's address, unless it is 0, is where the program starts.  In: IX = file.
load_hex:
        call find_hex_record
        ret c
        call read_hex_byte
        ld b,a
        call nc,read_hex_word
        call nc,read_hex_byte
        jr c,load_failed
        inc b
        djnz .data
        ld a,h
        or l
        ret z
        ld (saved_pc),hl
        ret
.data:  ld de,(load_offset)
        add hl,de
.byte:  call read_hex_byte
        jr c,load_failed
        call store_loaded
        djnz .byte
        call read_hex_byte
        jr c,load_failed
        ld a,c
        or a
        jr nz,load_failed
        call note_loaded
        jr load_hex

; Refuses to overwrite the debugger.  In: A = byte, HL = address.  Out: HL = the next.  Changes: A, E.
store_loaded:
        ld e,a
        ld a,h
        cp hi(real_bdos)
        jp nc,load_failed
        ld (hl),e
        inc hl
        ret

; In: HL = the address after what has been loaded.
note_loaded:
        ld de,(next_free)
        call is_past
        ret nc
        ld (next_free),hl
        ret

load_offset:
        dw 0
next_free:
        dw TPA
