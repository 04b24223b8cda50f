; Copying every file that a name matches. The names are listed first, as copying would lose the search's place.

LISTED_NAME_SIZE = FCB_EX               ; laid out like the start of an FCB

copy_matching_files:
        call list_matching_files
        call is_list_empty
        jp z,not_found
        call print_inline
        db CR, LF, "COPYING -", 0
.next:  call print_newline
        call is_list_empty
        ret z
        ld de,(next_name)
        ld hl,LISTED_NAME_SIZE
        add hl,de
        ld (next_name),hl
        call print_file_name
        ex de,hl
        call copy_keeping_name
        jr .next

; Out: Z if no name is left.
is_list_empty:
        ld hl,(free_start)
        ld de,(next_name)
        or a
        sbc hl,de
        ret

; Lists the names, with their attributes, from `next_name` to `free_start`.
list_matching_files:
        ld hl,free_memory
        ld (next_name),hl
        ld hl,token_place
        call go_to_place
        ld de,token_fcb
        call find_first
.next:  ret c
        call is_hidden
        jr nz,.skip
        ld (hl),0                       ; the user number becomes the FCB's drive
        ld de,(free_start)
        ld bc,LISTED_NAME_SIZE
        ldir
        ld (free_start),de
.skip:  call find_next
        jr .next

        include "../common/find-files.asm"
