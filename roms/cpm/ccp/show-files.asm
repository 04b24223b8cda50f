; DIR and TYPE. A key stops both.

NAMES_PER_LINE = 2              ; on 40 columns

dir_command:
        call parse_name
        ld hl,fcb + FCB_NAME
        ld a,(hl)
        cp ' '
        jr nz,.search
        ld b,NAME_LENGTH + TYPE_LENGTH
.all:   ld (hl),WILDCARD
        inc hl
        djnz .all
.search:
        call search_first
        jp z,report_no_file
        ld c,0                          ; names shown
.entry: rrca
        rrca
        rrca
        assert ENTRY_SIZE == 256 / 8
        add a,DEFAULT_DMA - ENTRY_SIZE + FCB_SYSTEM
        ld l,a
        ld h,hi(DEFAULT_DMA)
        bit 7,(hl)
        jr nz,.next
        sub FCB_SYSTEM - FCB_NAME
        ld l,a
        ld a,c
        inc c
        push bc
        call show_name
        call poll_key
        pop bc
        ret nz
.next:  push bc
        ld c,F_SEARCH_NEXT
        call directory_call
        pop bc
        jr nz,.entry
        ret

; In: HL = an entry's name, A = how many have been shown.
show_name:
        ld de,text_buffer
        and NAMES_PER_LINE - 1
        ld a,' '
        jr nz,.colon
        ld a,CR
        call .put
        ld a,LF
        call .put
        ld a,(fcb + FCB_DRIVE)
        or a
        jr nz,.letter
        ld a,(drive)
        inc a
.letter:
        add a,'A' - 1
.colon: call .put
        ld a,':'
        call .put
        ld b,NAME_LENGTH
        call .part
        ld b,TYPE_LENGTH
        call .part
        ld hl,text_buffer
        jp print_span
.part:  ld a,' '
        call .put
.copy:  ld a,(hl)
        inc hl
        and $7f
        call .put
        djnz .copy
        ret
.put:   ld (de),a
        inc de
        ret

type_command:
        call parse_plain_name
        call open_file
        jp z,reject_word
        call print_newline
.record:
        ld de,text_buffer
        call read_record
        ret nz
        ld hl,text_buffer
        ld bc,RECORD_SIZE
        ld a,END_OF_FILE
        cpir
        ex de,hl
        ld hl,text_buffer
        jr z,.last
        call print_span
        call poll_key
        jr z,.record
        ret
.last:  dec de
        jp print_span
