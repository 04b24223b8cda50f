; The program as Intel HEX records.

HEX_RECORD_BYTES = 16
HEX_TYPE_DATA = 0

; In: HL = address, C = the byte for it.
write_hex_data:
        ld a,(record_length)
        or a
        jr z,.begin
        cp HEX_RECORD_BYTES
        jr z,.flush
        ld de,(record_next)
        or a
        sbc hl,de
        add hl,de                       ; keeps Z
        jr z,.add
.flush: push bc
        push hl
        call write_hex_record
        pop hl
        pop bc
.begin: ld (record_address),hl
.add:   inc hl
        ld (record_next),hl
        ld hl,record_length
        ld a,(hl)
        inc (hl)
        ld hl,record_data
        call add_a_to_hl
        ld (hl),c
        ret

; The last record is empty, and holds the address that END gave.
finish_hex:
        ld a,(record_length)
        or a
        call nz,write_hex_record
        ld hl,(start_address)
        ld (record_address),hl
write_hex_record:
        ld hl,record_length
        ld b,(hl)
        ld (hl),0
        call has_hex_file
        ret z
        ld a,':'
        call write_output
        ld c,0
        ld a,b
        call write_hex_byte
        ld hl,(record_address)
        ld a,h
        call write_hex_byte
        ld a,l
        call write_hex_byte
        ld a,HEX_TYPE_DATA
        ld hl,record_data
        inc b
.next:  call write_hex_byte
        ld a,(hl)
        inc hl
        djnz .next
        xor a
        sub c
        call write_hex_byte
        ld a,CR
        call write_output
        ld a,LF
        jp write_output

; In: IX = the HEX file, A = byte, C = the record's sum.  Out: C = the new sum.  Changes: A, E.
write_hex_byte:
        ld e,a
        add a,c
        ld c,a
        ld a,e
        rrca
        rrca
        rrca
        rrca
        call .digit
        ld a,e
.digit: call hex_digit
        jp write_output

start_address:
        dw 0
record_address:
        dw 0
record_next:                            ; the address of a byte that would continue the record
        dw 0
record_length:
        db 0
record_data:
        ds HEX_RECORD_BYTES
