; Ending a program with a warm boot.

        include "system-call.asm"

exit_success = WARM_BOOT

exit_failure:
        call report_failure
        jp WARM_BOOT

; Marks the run as failed, for whoever watches BDOS function 108, and goes on. CP/M 2.2 itself ignores the call.
report_failure:
        push de
        ld de,RETURN_CODE_FAILURE
        ld a,F_RETURN_CODE
        call system_call
        pop de
        ret
