; PIP's working storage. The rest of memory holds the names that a wildcard matches, and then the buffers.

submit_job:             db 0, "$$$     SUB"
                        reserve FCB_SIZE - FCB_EX

has_tail:               reserve 1       ; not zero if the one command came from the CCP
home_place:             reserve 2
command_buffer:         reserve 2
command:                reserve COMMAND_LENGTH + 1

; The last token. An error message quotes the command from `token_start` to `scan_position`.
token_start:            reserve 2
scan_position:          reserve 2
equals_sign:            reserve 2
token_kind:             reserve 1
token_fcb:              reserve FCB_SIZE
token_place:            reserve 2
token_device:           reserve 2
has_parameters:         reserve 1
parameters:             reserve PARAMETERS_SIZE

free_start:             reserve 2
next_name:              reserve 2

source_file:            reserve FILE_SIZE
source_place:           reserve 2
source_device:          reserve 2
source_reader:          reserve 2       ; the routine that gives its next byte
source_next:            reserve 2
source_left:            reserve 2
source_is_binary:       reserve 1

filter_reader:          reserve 2       ; the routine that gives the next character of the chosen section
replay_next:            reserve 2
recent_index:           reserve 1

hex_next:               reserve 2
hex_record:             reserve HEX_RECORD_LIMIT + 1

column:                 reserve 2
at_line_start:          reserve 1
page_line:              reserve 2
line_number:            reserve NUMBER_DIGITS

destination_file:       reserve FILE_SIZE
destination_place:      reserve 2
destination_device:     reserve 2       ; 0 for a file
destination_next:       reserve 2
destination_end_page:   reserve 1
destination_is_open:    reserve 1
verify_file:            reserve FCB_SIZE

                        reserve 96
stack:
                        align $100
recent_characters:      reserve $100    ; a ring, for matching the strings of S and Q
free_memory:
