/** Bits of `Core.stops`, which has a byte for each place in RAM. The loop stops before an instruction that has any. */
export const Stop = {
  /** This byte or the next is not plain RAM, so no instruction of the loop's may read or write here either. */
  data: 1,
  /** An instruction that begins here may run on into such a byte. */
  code: 2,
  watch: 4,
  /** Translated code begins here. The bit is the translator's. */
  entry: 8,
} as const;

/** Times a bit of Stop: that bit for the four places of a word. */
export const EACH_BYTE = 0x01010101;
