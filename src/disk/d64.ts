// The name under which code that deals only with the C64's own disks knows an image.
export { DiskImage as D64, sectorsOn1541Track } from './disk-image.ts';
