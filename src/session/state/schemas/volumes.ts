import * as v from 'valibot';
import { C128_FORMAT_NAMES } from '../../../disk/image-formats.ts';
import type { VolumeContent } from '../../drives/volume.ts';
import { bytesUpTo, list, type SchemaOf, word } from './values.ts';

const MOST_SECTORS = 0x8000;

export const volumeContent: SchemaOf<VolumeContent> = v.variant('format', [
  v.object({
    format: v.literal('d64'),
    bytes: bytesUpTo(1 << 20),
    c128Format: v.optional(v.picklist(C128_FORMAT_NAMES)),
    system: v.optional(bytesUpTo(1 << 20)),
    readOnly: v.optional(v.boolean()),
  }),
  v.object({
    format: v.picklist(['floppy', 'large']),
    places: list(word, MOST_SECTORS),
    bytes: bytesUpTo(256 * MOST_SECTORS),
    readOnly: v.optional(v.boolean()),
  }),
]);
