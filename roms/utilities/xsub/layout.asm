; What XSUB's loader and its resident part agree on.

RESIDENT_PAGES = 3
ENTRY_OFFSET = 6                        ; as in the BDOS
SIGNATURE_OFFSET = 9
SIGNATURE_LENGTH = 4
