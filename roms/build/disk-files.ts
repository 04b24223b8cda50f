/** The files of the bundled system disk, in directory order, with their sources under roms/. */

/** Assembled. */
export const PROGRAMS: Record<string, string> = {
  // Development
  // Files and text
  // Disks and jobs
  // System set-up
};

/** Copied as text. */
export const TEXTS: Record<string, string> = {};
