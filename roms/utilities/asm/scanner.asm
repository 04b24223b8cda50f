; Cuts the source into tokens.

MAX_TOKEN_LENGTH = 64
QUOTE = $27

; Kinds of token. Those below FORM_COUNT are instructions, by their form.
TOKEN_REGISTER = FORM_COUNT
TOKEN_NUMBER = TOKEN_REGISTER + 1       ; this and all before it stand for `token_value` in an expression
TOKEN_STRING = TOKEN_NUMBER + 1
TOKEN_SYMBOL = TOKEN_STRING + 1         ; the value is the symbol's place in the table
TOKEN_LOCATION = TOKEN_SYMBOL + 1
TOKEN_OPERATOR = TOKEN_LOCATION + 1
TOKEN_DIRECTIVE = TOKEN_OPERATOR + 1
TOKEN_COLON = TOKEN_DIRECTIVE + 1
TOKEN_STRAY = TOKEN_COLON + 1
TOKEN_COMMA = TOKEN_STRAY + 1           ; this and all after it end an expression
TOKEN_SEPARATOR = TOKEN_COMMA + 1       ; this and all after it end a statement
TOKEN_LINE_END = TOKEN_SEPARATOR + 1
TOKEN_FILE_START = TOKEN_LINE_END + 1
TOKEN_FILE_END = TOKEN_FILE_START + 1

; Moves to the next token. A line is listed when its end is passed.
; Out: A = `token`, HL = `token_value`; a string is in `token_text`.
next_token:
        call scan_token
        ld (token),a
        ld (token_value),hl
        ret

; Out: A = kind, HL = value.
scan_token:
        ld a,(token)
        cp TOKEN_FILE_START
        jr z,.line
        cp TOKEN_LINE_END
        ld a,(next_char)
        jr nz,.look
        call finish_listing_line
.line:  call start_source_line
        call skip_source_blanks
        cp '*'
        jr z,.comment
.look:  call skip_source_blanks
        cp ';'
        jr z,.comment
        cp QUOTE
        jp z,scan_string
        call classify_char
        jr c,scan_mark
        cp 'A'
        jr nc,scan_name
        jp scan_number
.comment:
        call advance
        cp '!'
        jr z,scan_mark
        cp CR
        jr nz,.comment
; In: A = a character that is a token by itself.  Out: A = kind, HL = value.
scan_mark:
        ld b,TOKEN_LINE_END
        cp CR
        jr z,.done
        ld b,TOKEN_FILE_END
        cp END_OF_FILE
        jr z,.done
        ld c,a
        call advance
        ld hl,marks - MARK_SIZE
        ld de,MARK_SIZE
.next:  add hl,de
        ld a,(hl)
        cp c
        jr z,.found
        or a
        jr nz,.next
.found: inc hl
        ld b,(hl)
        inc hl
        ld l,(hl)
        ld h,d
.done:  ld a,b
        ret

; A dollar sign within a name is only for the eye.
; In: A = its first letter.  Out: A = kind, HL = value.
scan_name:
        ld hl,token_text
        ld b,0
.keep:  call keep_char
.next:  call advance
        cp '$'
        jr z,.next
        call classify_char
        jr nc,.keep
        jp look_up

; Out: A = kind, `token_text` and `token_length` = the string, in which two quotes stand for one.
scan_string:
        ld hl,token_text
        ld b,0
.next:  call advance
        cp CR
        jr z,.unclosed
        cp QUOTE
        jr nz,.keep
        call advance
        cp QUOTE
        jr nz,.done
.keep:  call keep_char
        jr .next
.unclosed:
        call overflow_error
.done:  ld a,b
        ld (token_length),a
        ld a,TOKEN_STRING
        ret

; Adds to the token's text, which starts afresh after an error if it is full.
; In: A = character, HL = the text's end, B = its length.  Out: HL, B.  Changes: A.
keep_char:
        inc b
        ld (hl),a
        inc hl
        ld a,MAX_TOKEN_LENGTH
        cp b
        ret nc
        dec hl
        ld a,(hl)
        ld hl,token_text
        ld (hl),a
        inc hl
        ld b,1
        jp overflow_error

; In and out: A = `next_char`.  Changes: IX.
skip_source_blanks:
        cp ' '
        jr z,.skip
        ret nc
        cp TAB
        jr z,.skip
        cp FORM_FEED
        jr z,.skip
        or a
        ret nz
.skip:  call advance
        jr skip_source_blanks

; In: A = character.  Out: A = its upper case; carry if it is neither letter nor digit.
classify_char:
        cp '0'
        ret c
        cp '9' + 1
        ccf
        ret nc
        call to_upper
        cp 'A'
        ret c
        cp 'Z' + 1
        ccf
        ret

token:  db 0
token_value:
        dw 0
token_length:
        db 0
