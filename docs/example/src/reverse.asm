; REVERSE: asks for a line and prints it backwards. An empty line is an error.

bdos	equ	5
putchar	equ	2
print	equ	9
readln	equ	10
setexit	equ	108
failure	equ	0ff00h

	org	100h
	lxi	d,prompt
	mvi	c,print
	call	bdos
	lxi	d,buffer
	mvi	c,readln
	call	bdos
	lxi	d,newline
	mvi	c,print
	call	bdos

	lda	length
	ora	a
	jz	empty
	mov	c,a
	mvi	b,0
	lxi	h,length
	dad	b		; HL = the last character, C = how many are left
next:	push	h
	push	b
	mov	e,m
	mvi	c,putchar
	call	bdos
	pop	b
	pop	h
	dcx	h
	dcr	c
	jnz	next
	ret

empty:	lxi	d,failure
	mvi	c,setexit
	jmp	bdos

prompt:	db	'Text? $'
newline:db	13,10,'$'
buffer:	db	80
length:	ds	81
	end
