; The symbol table: hash chains of the reserved words and the program's own names.
;
; An entry is the address of the next in its chain, a value, the name's length and the name. A reserved word's value
; is a byte and a kind of token.

SYMBOL_VALUE = 2
SYMBOL_LENGTH = 4
SYMBOL_NAME = 5
DEFINED_BIT = 7                         ; of the length
LENGTH_BITS = $7f
HASH_CHAIN_COUNT = 128

; The table has the room that it has on Commodore's disk, so the use factor is the same.
SYMBOL_TABLE = $2100

start_symbols:
        ld hl,hash_chains
        ld de,hash_chains + 1
        ld bc,2 * HASH_CHAIN_COUNT - 1
        ld (hl),0
        ldir
        ld de,reserved_words
.next:  ld hl,SYMBOL_LENGTH
        add hl,de
        ld b,(hl)
        inc hl
        push de
        call find_chain
        ex de,hl
        ex (sp),hl                      ; the next entry follows the name
        ex de,hl
        call link_symbol
        pop de
        ld hl,-reserved_words_end
        add hl,de
        jr nc,.next
        ret

; In: HL = name, B = its length.  Out: HL = the head of its chain, DE = the end of the name.  Changes: A, B.
find_chain:
        xor a
.next:  rlca
        add a,(hl)
        inc hl
        djnz .next
        ex de,hl
        and HASH_CHAIN_COUNT - 1
        add a,a
        ld hl,hash_chains
        jp add_a_to_hl

; In: DE = entry, HL = the head of its chain.  Changes: A, HL.
link_symbol:
        ld a,(hl)
        ld (hl),e
        ld (de),a
        inc hl
        ld a,(hl)
        ld (hl),d
        inc de
        ld (de),a
        dec de
        ret

; Finds a name, or enters it as an undefined symbol.
; In: B = length of the name in `token_text`.  Out: A = kind of token, HL = its value.
look_up:
        ld c,b
        ld hl,token_text
        call find_chain
        push hl
.next:  ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        or h
        jr z,.new
        call is_token_name
        jr nz,.next
        pop de
        ld a,h
        cp hi(SYMBOL_TABLE)
        ld a,TOKEN_SYMBOL
        ret nc
        inc hl
        inc hl
        ld e,(hl)
        inc hl
        ld a,(hl)
        ld l,e
        ld h,0
        ret
.new:   pop hl
; In: HL = the head of a chain, C = length of the name in `token_text`.  Out: A = kind of token, HL = the new entry.
add_symbol:
        ld de,(symbols_end)
        push de
        call link_symbol
        ld b,0
        ld hl,SYMBOL_NAME
        add hl,de
        push hl
        add hl,bc
        ld (symbols_end),hl
        ld de,(BDOS_POINTER)
        sbc hl,de
        jr nc,.full
        pop de
        pop ix
        ld (ix+SYMBOL_VALUE),b
        ld (ix+SYMBOL_VALUE+1),b
        ld (ix+SYMBOL_LENGTH),c
        ld hl,token_text
        ldir
        push ix
        pop hl
        ld a,TOKEN_SYMBOL
        ret
.full:  ld hl,.message
        jp abort
.message:
        db "SYMBOL TABLE OVERFLOW", 0

; In: HL = entry, C = length of the name in `token_text`.  Out: Z if the entry has that name.  Changes: A, B, DE.
is_token_name:
        ex de,hl
        ld hl,SYMBOL_LENGTH
        add hl,de
        ld a,(hl)
        and LENGTH_BITS
        cp c
        ex de,hl
        ret nz
        push hl
        ld hl,token_text
        ld b,c
.next:  inc de
        ld a,(de)
        cp (hl)
        jr nz,.done
        inc hl
        djnz .next
.done:  pop hl
        ret

; In: IX = entry.  Out: HL = its value, Z if it is undefined.
symbol_value:
        ld l,(ix+SYMBOL_VALUE)
        ld h,(ix+SYMBOL_VALUE+1)
        bit DEFINED_BIT,(ix+SYMBOL_LENGTH)
        ret

; In: IX = entry, DE = value.  Changes nothing.
set_symbol:
        ld (ix+SYMBOL_VALUE),e
        ld (ix+SYMBOL_VALUE+1),d
        set DEFINED_BIT,(ix+SYMBOL_LENGTH)
        ret

; Out: HL = the 256ths of the table that are in use.
symbol_table_use:
        ld de,-SYMBOL_TABLE
        ld hl,(BDOS_POINTER)
        add hl,de
        ld a,h
        ld hl,(symbols_end)
        add hl,de
        ld e,a
        ld d,0
        jp divide

symbols_end:
        dw SYMBOL_TABLE
