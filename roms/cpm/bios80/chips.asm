; Reaching the chips. Stores and loads are quickest, but the cartridge of the 60K system lets only IN and OUT through,
; and there the cold boot puts those in their place.

; Has the 6510 serve command A. Changes A only.
serve:  ld (z_command),a
.switch:
        ld a,RUN_6510
        ld (z_switch),a
        nop                     ; the switch loses this byte
        ret
        ds SWITCH_BY_PORT_SIZE - ($ - .switch)

; Out: L and H = CIA 1's ports A and B. Changes A.
glance_by_port:
        ld a,hi(z_key_select)
        in a,(0)
        ld l,a
        ld a,hi(z_key_select)
        in a,(1)
        ld h,a
        ret

; Selects all keys. Changes nothing.
select_by_port:
        push bc
        ld bc,z_key_select
        out (c),c
        pop bc
        ret
