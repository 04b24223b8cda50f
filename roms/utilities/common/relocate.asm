; Moving code that the assembler's `relocatable` directive has stored.

; In: HL = the code as it is for page 0, BC = its length, DE = its bit map, A = the page that it is to run in.
; Changes: BC, DE, HL.
relocate:
        ld (.page),a
.bits:  ld a,(de)
        inc de
        scf                             ; this bit marks the end of the eight
        rla
.byte:  jr nc,.next
        push af
        ld a,(.page)
        add a,(hl)
        ld (hl),a
        pop af
.next:  cpi                             ; only steps HL and BC
        ret po
        add a,a
        jr nz,.byte
        jr .bits
.page:  db 0

; Copies stored code to its page and relocates it there.  In: HL = what the directive stored, A = page.
; Changes: BC, DE, HL.
install_relocatable:
        ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        ld d,a
        ld e,0
        push bc
        push de
        ldir
        ex de,hl
        pop hl
        pop bc
        jr relocate
