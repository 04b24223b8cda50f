import { RunError, Status } from '../../common/run-error.ts';
import { counted, jsonText, printable } from '../../common/text.ts';
import { findFaults } from '../../disk/check.ts';
import type { D64 } from '../../disk/d64.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import {
  DIRECTORY_BLOCKS,
  describeBadPlace,
  directoryPlaces,
  FLOPPY,
  firstBadPlace,
  placesOfBlock,
} from '../../disk/format.ts';
import { hasSystem, systemMemoryK } from '../../disk/system-disk.ts';
import { colours } from '../colours.ts';
import { print } from '../stdio.ts';
import { type DiskOptions, readImage } from './image.ts';
import { freeBytes } from './list.ts';

const MAP_COLUMNS = 17;
const LEGEND_COLUMNS = 4;
const FILE_MARKS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+=';
const FILE_COLOURS = ['green', 'cyan', 'yellow', 'magenta', 'blueBright', 'greenBright'] as const;

function markOf(fileIndex: number): string {
  return colours[FILE_COLOURS[fileIndex % FILE_COLOURS.length]](FILE_MARKS[fileIndex]);
}

function rowsOf(cells: string[], columns: number): string[] {
  const row = (index: number): string => `  ${cells.slice(index * columns, (index + 1) * columns).join(' ')}`.trimEnd();
  return Array.from({ length: Math.ceil(cells.length / columns) }, (_, index) => row(index));
}

function blockMap(disk: D64, files: CpmFile[]): string[] {
  const cells = Array.from({ length: FLOPPY.blocks }, (_, block) => {
    const owns = (file: CpmFile): boolean => file.entries.some(({ blocks }) => blocks.includes(block));
    if (block < DIRECTORY_BLOCKS) return colours.bold('#');
    if (firstBadPlace(disk, placesOfBlock(FLOPPY, block)) || files.filter(owns).length > 1) return colours.red('!');
    return files.some(owns) ? markOf(files.findIndex(owns)) : colours.dim('.');
  });
  const legend = files.map(({ name }, index) => `${markOf(index)} ${printable(name).padEnd(13)}`);
  const key = colours.dim('  # directory   . free   ! bad or shared');
  return ['', ...rowsOf(cells, MAP_COLUMNS), '', key, ...rowsOf(legend, LEGEND_COLUMNS)];
}

export function showInfo(path: string, { json }: DiskOptions): void {
  const disk = readImage(path);
  const fileSystem = new FileSystem(disk);
  const files = fileSystem.list();
  const info = {
    imageBytes: disk.bytes.length,
    tracks: disk.tracks,
    errorBytes: disk.hasErrorBytes,
    bootable: hasSystem(disk),
    memoryK: systemMemoryK(disk) ?? null,
    files: files.length,
    freeBytes: freeBytes(fileSystem),
    freeEntries: fileSystem.room().slots.length,
  };
  const system = info.bootable ? `bootable${info.memoryK ? `, ${info.memoryK}K` : ''}` : 'none';
  const lines = [
    `Image:   ${printable(path)}, ${info.tracks} tracks${info.errorBytes ? ', with error bytes' : ''}`,
    `System:  ${system}`,
    `Files:   ${info.files}; ${info.freeBytes / 1024}K and ${info.freeEntries} directory entries free`,
    ...blockMap(disk, files),
  ];
  print(json ? jsonText(info) : `${lines.join('\n')}\n`);
}

export function checkImage(path: string): void {
  const disk = readImage(path);
  const badDirectory = firstBadPlace(disk, directoryPlaces(FLOPPY));
  const faults = badDirectory ? [`in the directory, ${describeBadPlace(disk, badDirectory)}`] : findFaults(disk);
  print(`${faults.join('\n') || 'no faults'}\n`);
  if (faults.length > 0)
    throw new RunError(Status.checkFailed, `${printable(path)} has ${counted(faults.length, 'fault')}`);
}
