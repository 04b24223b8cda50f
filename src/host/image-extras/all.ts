export { archiveKindOf } from '../../archive/kinds.ts';
export { C128View } from '../../disk/c128-view.ts';
export { systemForC128 } from './c128.ts';
export { libraryVolume } from './library.ts';
export { whyNoImage } from './no-image.ts';
export { imageInZip } from './zip.ts';
