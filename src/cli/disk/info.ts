import { RunError, Status } from '../../common/run-error.ts';
import { counted, jsonText, printable } from '../../common/text.ts';
import { findFaults } from '../../disk/check.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { DIRECTORY_BLOCKS, firstBadPlace, placesOfBlock } from '../../disk/format.ts';
import { IMAGE_FORMATS } from '../../disk/image-formats.ts';
import { nameOf } from '../../disk/names.ts';
import { hasSystem, systemMemoryK } from '../../disk/system-disk.ts';
import { colours } from '../colours.ts';
import { print } from '../stdio.ts';
import { type DiskOptions, type OpenImage, readImage } from './image.ts';
import { freeBytes } from './list.ts';

const MAP_COLUMNS = 17;
const MAP_ROWS = 10;
const LEGEND_COLUMNS = 4;
const FILE_MARKS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+=';
const FILE_COLOURS = ['green', 'cyan', 'yellow', 'magenta', 'blueBright', 'greenBright'] as const;

function markOf(fileIndex: number): string {
  return colours[FILE_COLOURS[fileIndex % FILE_COLOURS.length]](FILE_MARKS[fileIndex % FILE_MARKS.length]);
}

function rowsOf(cells: string[], columns: number): string[] {
  const row = (index: number): string => `  ${cells.slice(index * columns, (index + 1) * columns).join(' ')}`.trimEnd();
  return Array.from({ length: Math.ceil(cells.length / columns) }, (_, index) => row(index));
}

function blockMap({ disk, files: { format } }: OpenImage, files: CpmFile[]): string[] {
  const cells = Array.from({ length: format.blocks }, (_, block) => {
    const owns = (file: CpmFile): boolean => file.entries.some(({ blocks }) => blocks.includes(block));
    if (block < DIRECTORY_BLOCKS) return colours.bold('#');
    if (firstBadPlace(disk, placesOfBlock(format, block)) || files.filter(owns).length > 1) return colours.red('!');
    return files.some(owns) ? markOf(files.findIndex(owns)) : colours.dim('.');
  });
  const legend = files.map(({ name }, index) => `${markOf(index)} ${printable(name).padEnd(13)}`);
  const key = colours.dim('  # directory   . free   ! bad or shared');
  return [
    '',
    ...rowsOf(cells, format.blocks > MAP_COLUMNS * MAP_ROWS ? 2 * MAP_COLUMNS : MAP_COLUMNS),
    '',
    key,
    ...rowsOf(legend, LEGEND_COLUMNS),
  ];
}

export function showInfo(path: string, options: DiskOptions): void {
  const image = readImage(path, options);
  const { disk, format, files: fileSystem } = image;
  const directory = fileSystem.directory();
  const files = directory.files();
  const [label] = directory.slots('label').map((slot) => nameOf(directory.entry(slot).field));
  const bootable = format === 'c64' && hasSystem(disk);
  const info = {
    imageBytes: disk.bytes.length,
    tracks: disk.tracks,
    errorBytes: disk.hasErrorBytes,
    bootable,
    memoryK: (bootable && systemMemoryK(disk)) || null,
    files: files.length,
    freeBytes: freeBytes(fileSystem),
    freeEntries: fileSystem.room().slots.length,
    format,
    label: label ?? null,
    timeStamps: directory.slots('stamps').length > 0,
    passwords: directory.slots('password').length,
  };
  const ofCpm3 = [
    label !== undefined && `the label ${printable(label)}`,
    info.timeStamps && 'time stamps',
    info.passwords > 0 && counted(info.passwords, 'password'),
  ].filter(Boolean);
  const system = info.bootable ? `bootable${info.memoryK ? `, ${info.memoryK}K` : ''}` : 'none';
  const lines = [
    `Image:   ${printable(path)}, ${info.tracks} tracks${info.errorBytes ? ', with error bytes' : ''}`,
    ...(format === 'c64' ? [] : [`Format:  ${format} (${IMAGE_FORMATS[format].title})`]),
    `System:  ${system}${format === 'c64' ? '' : ' for the C64'}`,
    ...(ofCpm3.length > 0 ? [`CP/M 3:  ${ofCpm3.join(', ')}`] : []),
    `Files:   ${info.files}; ${info.freeBytes / 1024}K and ${info.freeEntries} directory entries free`,
    ...blockMap(image, files),
  ];
  print(options.json ? jsonText(info) : `${lines.join('\n')}\n`);
}

export function checkImage(path: string, options: DiskOptions): void {
  const { disk, files } = readImage(path, options);
  const faults = findFaults(disk, files.format);
  print(`${faults.join('\n') || 'no faults'}\n`);
  if (faults.length > 0)
    throw new RunError(Status.checkFailed, `${printable(path)} has ${counted(faults.length, 'fault')}`);
}
