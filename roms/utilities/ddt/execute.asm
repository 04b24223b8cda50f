; Running the program: G, T and U. A breakpoint is an RST 7 in the place of an instruction's first byte.

BREAK_OPCODE = $ff
BREAK_VECTOR = $0038
MOST_BREAKPOINTS = 2
BREAKPOINT_SIZE = 3                     ; an address, and the byte that belongs there

prepare_execution:
        ld a,JUMP_OPCODE
        ld (BREAK_VECTOR),a
        ld hl,break_reached
        ld (BREAK_VECTOR + 1),hl
        ret

go_command:
        call print_newline
        ld hl,(saved_pc)
        ld a,3
        call read_arguments_after_default
        ld (saved_pc),hl
        ld hl,0
        ld (steps_left),hl
        ex de,hl
        push bc
        cp 2
        push af
        call nc,add_breakpoint
        pop af
        pop hl
        cp 3
        call z,add_breakpoint
        jr resume

untrace_command:
        xor a
        jr trace_command.start
trace_command:
        ld a,1
.start: ld (shows_steps),a
        ld hl,1
        ld a,l
        call read_arguments
        ld a,h
        or l
        jp z,error
        ld (steps_left),hl
        call show_state
step:   call break_at_successors
resume: ld sp,saved_registers
        pop iy
        pop ix
        pop hl
        pop de
        pop bc
        pop af
        ld sp,(saved_sp)
        push hl
        ld hl,(saved_pc)
        ex (sp),hl
        ret

break_reached:
        ex (sp),hl
        dec hl
        ld (saved_pc),hl
        pop hl
        ld (saved_sp),sp
        ld sp,saved_registers_end
        push af
        push bc
        push de
        push hl
        push ix
        push iy
        ld sp,stack_top
        call remove_breakpoints
        ld hl,(saved_pc)
        ld a,(hl)
        inc a
        assert BREAK_OPCODE == $ff
        jr z,.stop                      ; the program's own RST 7
        ld hl,(steps_left)
        ld a,h
        or l
        jr z,.stop
        dec hl
        ld (steps_left),hl
        ld a,h
        or l
        jr z,.stop
        call poll_key
        jr nz,.stop
        ld a,(shows_steps)
        or a
        call nz,show_state
        jr step
.stop:  ld a,'*'
        call print_char
        ld hl,(saved_hl)
        ld (display_address),hl
        ld hl,(saved_pc)
        ld (list_address),hl
        call print_hex_word
        jp next_command

; In: HL = address.
add_breakpoint:
        ex de,hl
        ld hl,(breakpoints_end)
        ld (hl),e
        inc hl
        ld (hl),d
        inc hl
        ld a,(de)
        ld (hl),a
        inc hl
        ld (breakpoints_end),hl
        ld a,BREAK_OPCODE
        ld (de),a
        ret

; The last goes first, as two may share an address.
remove_breakpoints:
        ld hl,(breakpoints_end)
.next:  ld a,l
        cp lo(breakpoints)
        ld (breakpoints_end),hl
        ret z
        dec hl
        ld a,(hl)
        dec hl
        ld d,(hl)
        dec hl
        ld e,(hl)
        ld (de),a
        jr .next

breakpoints_end:
        dw breakpoints
steps_left:
        dw 0
shows_steps:
        db 0
