; A first program. Try:
;
;   ASM HELLO
;   LOAD HELLO
;   HELLO
;   DDT HELLO.COM
;
; In DDT, L lists it, T3 traces three
; instructions, and G0 leaves.

BDOS	EQU	5
PRINT	EQU	9	; up to a $

	ORG	100H
	LXI	D,TEXT
	MVI	C,PRINT
	CALL	BDOS
	RET

TEXT:	DB	'Hello, world!',13,10,'$'
	END
