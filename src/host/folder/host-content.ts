import { join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { isReadOnly, readHostFile, signatureOf, statusOf } from '../files.ts';
import { mayBeText, toCpmFile } from '../text.ts';
import type { HostFile } from './listing.ts';
import type { Mirror, Pairing } from './mirror.ts';

/** A host file in CP/M's form. The warnings are said only if it goes onto the disk. */
export interface HostContent extends HostFile, Omit<Pairing, 'layout' | 'original'> {
  warnings: string[];
}

/** UTF-16 shrinks to half, and other scripts' UTF-8 to about a third. */
const MOST_SHRINKING = 3;

/** Undefined if the file cannot fit `roomBytes`. A file that cannot be read is left out with a warning. */
export function readContent({ folder, options }: Mirror, file: HostFile, roomBytes: number): HostContent | undefined {
  const path = join(folder, file.path);
  const status = statusOf(path);
  const maxBytes = roomBytes * (mayBeText(file.path, options.conversion) ? MOST_SHRINKING : 1);
  if (!status?.isFile() || status.size > maxBytes) return undefined;
  try {
    const bytes = readHostFile(path, maxBytes);
    const warnings: string[] = [];
    const content = toCpmFile(file.path, bytes, options.conversion, (message) => warnings.push(message));
    if (content.length > roomBytes) return undefined;
    const lineEnd = bytes[bytes.indexOf(0x0a) - 1] === 0x0d ? '\r\n' : '\n';
    return { ...file, signature: signatureOf(status), content, readOnly: isReadOnly(path, status), lineEnd, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!options.quiet) options.warn(error.message);
    return undefined;
  }
}

export function pairingOf({ disk }: Mirror, file: CpmFile, host: HostContent): Pairing {
  const { path, signature, content, readOnly, lineEnd } = host;
  return { path, signature, content, readOnly, lineEnd, layout: disk.layoutOf(file), original: true };
}
