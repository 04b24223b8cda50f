; The documented entry points, and the processor's vectors.
CINT:   jmp initScreen
IOINIT: jmp initChips
RAMTAS: jmp initMemory
RESTOR: jmp restoreVectors
VECTOR: jmp exchangeVectors
SETMSG: jmp setMessageMode
SECOND: jmp sendCommand
TKSA:   jmp sendCommand
MEMTOP: jmp memoryTop
MEMBOT: jmp memoryBottom
SCNKEY: jmp scanKeys
SETTMO: jmp setTimeout
ACPTR:  jmp receiveByte
CIOUT:  jmp sendByte
UNTLK:  jmp untalk
UNLSN:  jmp unlisten
LISTEN: jmp listen
TALK:   jmp talk
READST: jmp readStatus
SETLFS: jmp setFile
SETNAM: jmp setName
OPEN:   jmp (OPEN_VECTOR)
CLOSE:  jmp (CLOSE_VECTOR)
CHKIN:  jmp (CHKIN_VECTOR)
CHKOUT: jmp (CHKOUT_VECTOR)
CLRCHN: jmp (CLRCHN_VECTOR)
CHRIN:  jmp (CHRIN_VECTOR)
CHROUT: jmp (CHROUT_VECTOR)
LOAD:   jmp prepareLoad
SAVE:   jmp prepareSave
SETTIM: jmp setClock
RDTIM:  jmp readClock
STOP:   jmp (STOP_VECTOR)
GETIN:  jmp (GETIN_VECTOR)
CLALL:  jmp (CLALL_VECTOR)
UDTIM:  jmp tickClock
SCREEN: jmp screenSize
PLOT:   jmp plot
IOBASE: jmp ioBase
        assert IOBASE == $fff3, "the jump table is out of place"

        org $fffa
        dw nmiEntry, reset, irqEntry
