/** The files of the bundled system disk, in directory order, with their sources under roms/. */

const UTILITIES = 'asm load ddt dump ed pip stat submit xsub movcpm sysgen copy config'.split(' ');

/** Assembled. */
export const PROGRAMS: Record<string, string> = Object.fromEntries(
  UTILITIES.map((name) => [`${name.toUpperCase()}.COM`, `utilities/${name}/main.asm`]),
);

/** Assembled too, but kept off the default disk, whose listing users' golden files hold. */
export const EXTRA_PROGRAMS: Record<string, string> = { 'RECEIVE.COM': 'utilities/receive/main.asm' };

/** Copied as text. */
export const TEXTS: Record<string, string> = { 'HELLO.ASM': 'utilities/hello/hello.asm' };
