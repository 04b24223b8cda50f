; What DDT's loader and its resident part agree on.

RESIDENT_PAGES = 16
START_OFFSET = 3
