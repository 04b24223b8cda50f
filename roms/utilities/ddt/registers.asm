; The program's registers, and the X command.

; In the order in which they are popped.
saved_registers:
saved_iy:       dw 0
saved_ix:       dw 0
saved_hl:       dw 0
saved_de:       dw 0
saved_bc:       dw 0
saved_flags:    db 0
saved_a:        db 0
saved_registers_end:
saved_sp:       dw TPA
saved_pc:       dw TPA

; A letter, a flag's bit or 0, and a place.
ITEM_LETTER = 0
ITEM_FLAG = 1
ITEM_PLACE = 2
ITEM_SIZE = 4

        macro item letter, flag, place
        db letter, flag
        dw place
        endm

items:  item 'C', $01, saved_flags
        item 'Z', $40, saved_flags
        item 'M', $80, saved_flags
        item 'E', $04, saved_flags
        item 'I', $10, saved_flags
FLAG_COUNT = ($ - items) / ITEM_SIZE
        item 'A', 0, saved_a
        item 'B', 0, saved_bc
        item 'D', 0, saved_de
        item 'H', 0, saved_hl
        item 'S', 0, saved_sp
        item 'P', 0, saved_pc
ITEM_COUNT = ($ - items) / ITEM_SIZE

examine_command:
        call next_character
        jr z,show_state
        ld c,a
        call next_character
        jp nz,error
        ld ix,items
        ld de,ITEM_SIZE
        ld b,ITEM_COUNT
.find:  ld a,c
        cp (ix+ITEM_LETTER)
        jr z,change_item
        add ix,de
        djnz .find
        jp error

; In: IX = item.
change_item:
        call print_newline
        call show_item
        call print_space
        call read_input
        ret z
        push ix
        ld a,1
        call require_arguments
        pop ix
        ex de,hl
        call item_place
        jr nz,.flag
        ld a,(ix+ITEM_LETTER)
        cp 'A'
        jr nz,.word
        ld a,d
        or a
        jp nz,error
        ld (hl),e
        ret
.word:  ld (hl),e
        inc hl
        ld (hl),d
        ret
.flag:  ld c,a
        ld a,e
        and $fe
        or d
        jp nz,error
        ld a,c
        or (hl)
        dec e
        jr z,.store
        xor c
.store: ld (hl),a
        ret

; In: IX = item.  Out: HL = its place, A = its flag's bit, Z if it is a register.
item_place:
        ld l,(ix+ITEM_PLACE)
        ld h,(ix+ITEM_PLACE+1)
        ld a,(ix+ITEM_FLAG)
        or a
        ret

; Shows the registers and the next instruction.
show_state:
        call print_newline
        ld ix,items
        ld b,ITEM_COUNT
.next:  call show_item
        ld a,b
        cp ITEM_COUNT - FLAG_COUNT + 2
        call c,print_space
        ld de,ITEM_SIZE
        add ix,de
        djnz .next
        ld hl,(saved_pc)
        jp list_instruction

; In: IX = item.  Keeps BC.
show_item:
        ld a,(ix+ITEM_LETTER)
        call print_char
        call item_place
        jr z,.register
        and (hl)
        add a,$ff
        ld a,'0'
        adc a,0
        jp print_char
.register:
        ld a,'='
        call print_char
        ld a,(ix+ITEM_LETTER)
        cp 'A'
        ld a,(hl)
        jp z,print_hex_byte
        inc hl
        ld h,(hl)
        ld l,a
        jp print_hex_word
