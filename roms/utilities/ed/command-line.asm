; Reading a line of commands, and what stands before each: a sign, a count, or line numbers.

COMMAND_LENGTH = 128
LARGEST_COUNT = $ffff

prompt: ld a,(column)
        or a
        call z,show_pointer_line
        ld a,'*'
        call print_char
        ld hl,command_buffer
        ld a,COMMAND_LENGTH
        call read_line
        ld (command_position),hl
        ld hl,0
        ld (macro_start),hl
        ld a,LF
        call print_char
        xor a
        ld (column),a
        ret

; Out: A = the next character; CR at the line's end, which is not passed.  Changes nothing else.
next_character:
        push hl
        ld hl,(command_position)
        ld a,(hl)
        or a
        jr nz,.take
        ld a,CR
        dec hl
.take:  inc hl
        ld (command_position),hl
        ld (last_character),a
        pop hl
        ret

run_command_line:
        call read_prefix
        jr c,.more
        call next_character
        cp CR
        jp z,move_and_type
        call run_command
.more:  call read_prefix
        jr c,.more
        call next_character
        cp CR
        jr z,.line_end
        call run_command
        jr .more
.line_end:
        call repeat_macro
        jr nz,.more
        ret

; Sets `count`, `backwards` and `has_prefix`.  Out: carry if it was `n:`, a whole command, which has been carried out.
read_prefix:
        ld hl,(command_position)
        push hl
        xor a
        ld (backwards),a
        ld a,(hl)
        cp '+'
        jr z,.signed
        cp '-'
        jr nz,.count
        ld (backwards),a
.signed:
        inc hl
.count: ld a,(hl)
        cp '#'
        jr z,.all
        cp ':'
        jr z,.through
        call parse_decimal
        jr z,.one
        ld a,(hl)
        cp ':'
        jr nz,.done
        inc hl
        ld (command_position),hl
        pop hl
        call count_to_line
        call move_lines
        scf
        ret
.through:
        inc hl
        call parse_decimal
        push hl
        call count_to_line
        pop hl
        ld a,(backwards)
        or a
        jr nz,.done
        inc de
        jr .done
.all:   inc hl
        ld de,LARGEST_COUNT
        jr .done
.one:   inc e
.done:  ld (count),de
        ld (command_position),hl
        pop de
        ld a,l
        sub e
        ld (has_prefix),a
        or a
        ret

; In: DE = line number.  Out: DE = `count` and `backwards` = the way there.
count_to_line:
        ld hl,(line_number)
        xor a
        sbc hl,de
        jr z,.store
        inc a
        jr nc,.store
        ex de,hl
        ld hl,0
        xor a
        sbc hl,de
.store: ld (backwards),a
        ld (count),hl
        ex de,hl
        ret

; What a command allows before it
ANY_PREFIX = 0
NO_SIGN = 1
NO_PREFIX = 2
ALONE = 3                               ; nothing else on the line

        macro command letter, rule, routine
        db letter, rule
        dw routine
        endm

COMMAND_SIZE = 4
commands:
        command 'A', NO_SIGN, append_command
        command 'B', ANY_PREFIX, move_to_end
        command 'C', ANY_PREFIX, move_characters
        command 'D', ANY_PREFIX, delete_characters
        command 'E', ALONE, end_editing
        command 'F', NO_SIGN, find_command
        command 'H', ALONE, save_and_restart
        command 'I', NO_PREFIX, insert_command
        command 'J', NO_SIGN, juxtapose_command
        command 'K', ANY_PREFIX, delete_lines
        command 'L', ANY_PREFIX, move_lines
        command 'M', NO_SIGN, begin_macro
        command 'N', NO_SIGN, find_in_file_command
        command 'O', ALONE, return_to_original
        command 'P', ANY_PREFIX, type_pages
        command 'Q', ALONE, quit
        command 'R', NO_PREFIX, read_library
        command 'S', NO_SIGN, substitute_command
        command 'T', ANY_PREFIX, type_lines
        command 'U', ANY_PREFIX, set_upper_case
        command 'V', ANY_PREFIX, set_numbering
        command 'W', NO_SIGN, write_command
        command 'X', NO_SIGN, write_scrap
        command 'Z', NO_SIGN, sleep
COMMAND_COUNT = ($ - commands) / COMMAND_SIZE

; A command in upper case makes its strings upper case too.  In: A = its letter.
run_command:
        cp CTRL_Z
        ret z
        ld c,a
        call to_upper
        ld (last_character),a
        ld e,a
        sub c
        sub 1
        sbc a,a
        ld hl,upper_case_mode
        or (hl)
        ld (translating),a
        ld hl,commands
        ld b,COMMAND_COUNT
.find:  ld a,(hl)
        inc hl
        cp e
        jr z,.found
        inc hl
        inc hl
        inc hl
        djnz .find
        jp unknown_command
.found: ld b,(hl)
        call check_rule
        jp nz,unknown_command
        inc hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        jp (hl)

; In: B = rule.  Out: NZ if the command breaks it.  Keeps HL.
check_rule:
        inc b
        xor a
        dec b
        ret z
        ld a,(backwards)
        dec b
        jr z,.test
        ld a,(has_prefix)
        dec b
        jr z,.test
        ld a,(command_buffer + 1)
        dec a
.test:  or a
        ret

; The macro is the rest of the line. A count of 0 or 1 repeats it until a command fails.
begin_macro:
        ld hl,(macro_start)
        ld a,h
        or l
        jp nz,unknown_command
        ld hl,(command_position)
        or (hl)
        ret z
        ld (macro_start),hl
.case:  ld a,(hl)
        call translate
        ld (hl),a
        inc hl
        or a
        jr nz,.case
        ld hl,(count)
        ld a,l
        and $fe
        or h
        jr nz,.store
        ld l,a
.store: ld (macro_rounds),hl
        ret

; Out: NZ if a macro has begun its next round.
repeat_macro:
        ld de,(macro_start)
        ld a,d
        or e
        ret z
        ld hl,(command_position)
        dec hl
        ld a,(hl)
        ld (last_character),a
        ld (command_position),de
        call stop_at_key
        ld hl,(macro_rounds)
        ld a,h
        or l
        jr z,.again
        dec hl
        ld (macro_rounds),hl
        ld a,h
        or l
        jp z,not_found
.again: or 1
        ret

; Lets the user break off long work.  Changes: A.
stop_at_key:
        call poll_key
        ret z
        jp not_found

; Out: Z if the count is used up; else it is one less.  Changes: A, HL.
count_down:
        ld hl,(count)
        ld a,h
        or l
        ret z
        dec hl
        ld (count),hl
        ret

command_position:
        dw 0
last_character:
        db 0
count:  dw 0
backwards:
        db 0
has_prefix:
        db 0
translating:
        db 0
macro_start:
        dw 0
macro_rounds:                           ; 0 for no limit
        dw 0
