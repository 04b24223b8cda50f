; Reading the commands, with their parameters put in. A line may end in CR LF, LF, CR or nothing.

CONTROL_OFFSET = $40

keep_parameters:
        ld hl,COMMAND_TAIL
        ld c,(hl)
        inc c
        ld b,0
        ld de,parameters
        ldir
        xor a
        ld (de),a
        ret

; In: IX = the open file.
read_commands:
        call read_byte
.begun: cp END_OF_FILE
        ret z
        ld de,(command_start)
        ld c,0
.look:  cp CR
        jr z,.return
        cp LF
        jr z,.line_feed
        cp END_OF_FILE
        jr z,end_command
        call translate
        call read_byte
        jr .look
.return:
        call end_command
        call read_byte
        cp LF
        jr nz,.begun
        jr read_commands
.line_feed:
        call end_command
        jr read_commands

; In: DE = the end of its text, C = its length.
end_command:
        ld a,c
        ld (de),a
        inc de
        ld (command_start),de
        ld a,(BDOS_POINTER + 1)
        dec a
        cp d
        jp z,too_many_commands
        ld hl,command_count
        ld a,(hl)
        cp MOST_COMMANDS
        jp z,too_many_commands
        inc (hl)
        ret

; In: A = character, IX = the file, DE = where it goes, C = the command's length.  Out: DE, C.
translate:
        cp '$'
        jr z,.dollar
        cp '^'
        jr nz,add_character
        call read_byte
        call to_upper
        sub 'A'
        cp 'Z' - 'A' + 1
        jp nc,invalid_control
        add a,'A' - CONTROL_OFFSET
        jr add_character
.dollar:
        call read_byte
        cp '$'
        jr z,add_character
        sub '0'
        cp 10
        jp nc,parameter_error
        call find_parameter
.copy:  ld a,(hl)
        cp ' ' + 1
        ret c
        call add_character
        inc hl
        jr .copy

; In: A = character, DE = where it goes, C = the command's length.  Out: DE, C.  Keeps HL.
add_character:
        call to_upper
        ld (de),a
        inc de
        inc c
        ld a,LONGEST_COMMAND
        cp c
        ret nc
        jp command_too_long

; In: A = number; 0 is the file's name.  Out: HL = the word, which may be empty.  Keeps C and DE.
find_parameter:
        ld b,a
        inc b
        ld hl,parameters + 1
.word:  call skip_blanks
        dec b
        ret z
.pass:  ld a,(hl)
        or a
        ret z
        inc hl
        cp ' '
        jr nz,.pass
        jr .word

command_start:
        dw commands
command_count:
        db 0
