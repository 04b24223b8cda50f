; The vectors, and the entries that only read or set a variable.

; RESTOR. Changes A, X, Y.
restoreVectors:
        ldx #lo(DEFAULT_VECTORS)
        ldy #hi(DEFAULT_VECTORS)
        clc

; VECTOR. In: X/Y = a table; carry set copies the vectors to it, carry clear sets them from it. Changes A, Y.
exchangeVectors:
        stx LOAD_ADDRESS
        sty LOAD_ADDRESS + 1
        php
        sei                     ; half of an IRQ vector leads nowhere
        ldy #VECTOR_BYTES - 1
.byte:  bcs .read
        lda (LOAD_ADDRESS),y
        sta VECTORS,y
        bcc .next
.read:  lda VECTORS,y
        sta (LOAD_ADDRESS),y
.next:  dey
        bpl .byte
        plp
        rts

DEFAULT_VECTORS:
        dw serveIrq, warmStart, serveNmi
        dw openFile, closeFile, selectInput, selectOutput, resetChannels, readCharacter, writeCharacter
        dw checkStop, getCharacter, forgetFiles, warmStart, loadFile, saveFile

; MEMTOP and MEMBOT. Carry set reads the address into X/Y, carry clear sets it from them.
        macro exchangeAddress place
        bcs ..read
        stx place
        sty place + 1
..read: ldx place
        ldy place + 1
        rts
        endm

memoryTop:
        exchangeAddress MEMORY_TOP
memoryBottom:
        exchangeAddress MEMORY_BOTTOM

; SETMSG. In: A.
setMessageMode:
        sta MESSAGE_MODE

; READST. Out: A and its flags.
readStatus:
        lda DEVICE
        cmp #RS232_DEVICE
        beq .rs232
        lda STATUS
        rts
.rs232: jmp takeRs232Status

; SETTMO. In: A.
setTimeout:
        sta TIMEOUT_FLAG
        rts

; SETLFS. In: A = the file number, X = the device, Y = the secondary address.
setFile:
        sta FILE_NUMBER
        stx DEVICE
        sty SECONDARY
        rts

; SETNAM. In: A = the length, X/Y = the address.
setName:
        sta NAME_LENGTH
        stx NAME
        sty NAME + 1
        rts

; SCREEN. Out: X = columns, Y = rows.
screenSize:
        ldx #COLUMNS
        ldy #ROWS
        rts

; IOBASE. Out: X/Y.
ioBase: ldx #lo(CIA1)
        ldy #hi(CIA1)
        rts
