import { filler, numberedLines } from './samples.ts';
import { describeScenarios } from './scenarios.ts';

const files = { 'T.TXT': 'one\ntwo two\nThree\nfour\nfive\n', 'L.LIB': 'lib 1\nlib 2\n' };
const edit = (...lines: string[]) => ({ files, script: ['A:ED T.TXT', ...lines, 'E'] });
const editLong = (lines: number, ...script: string[]) => ({
  files: { 'T.TXT': numberedLines(lines) },
  script: ['A:ED T.TXT', ...script, 'E'],
});

describeScenarios({
  'a new file': { script: ['A:ED NEW.TXT', 'I', 'abc', '@de^Z', 'B#T', 'i', 'lower\tcase', '@^Z', 'E'] },
  'moving and typing': edit(
    'A',
    '2A',
    '#T',
    '#A',
    '2L',
    'T',
    '0T',
    '2C',
    '0T',
    'T',
    '-1T',
    '',
    '-',
    '2',
    '-B',
    'T',
    'B3T',
  ),
  'line numbers': edit('#A', '3:', '2::4T', ':4T', '4:', ':2T', '9:', '1:', '2::3K', '-V', 'B#T', 'V', 'T'),
  deleting: edit('#A', '2D', '3CK', 'B#T', '4C0K', 'L-K', 'B#T', '2C-D', '-9C', '999C', '-3D', 'B#T'),
  inserting: edit('#A', 'Iabc^Z', 'idef', 'B#T', 'U', 'ilow^Z', '-U', '2L', 'ilow^Z', 'B#T'),
  'correcting while inserting': {
    ...edit('i', 'ab^Hc', 'x^Uy', 'p^Xq', 'a^Lb', 'r^Rs', '@^Z', 'B#T'),
    ignore: /(?<=\*i\n).*(?=\*B#T)/s,
  },
  finding: edit('#A', 'Ftwo', 'ftwo^Z0TT', 'fzzz', 'B2fo^Z0TT', 'bfe^Lt^Z0TT', 'B9fe'),
  substituting: edit('#A', 'stwo^Z2^Z0TT', 'B#se^ZE^Z', 'Bsfour^Z', 'B#T', 'Bs^L^Z ^Z-V'),
  juxtaposing: edit('#A', 'jtw^Z[^Zwo^Z0TT', 'B#T'),
  macros: edit('#A', 'mfe^Z0TT', 'B3ML0TT', 'BMso^Z0^Z', 'Bmso^Z0^Z', 'B#T'),
  'block moves': edit('#A', '2X', '2K', 'LX', '-BR', 'B#T', 'R', '0X', 'R', 'B#T'),
  libraries: edit('#A', 'rl', 'RL^Z-2T', 'Rnone', 'B#T'),
  pages: editLong(60, '#A', '0P', 'P', 'P', '-P'),
  writing: edit('#A', '2L', 'W', 'B#T', '3W', 'T', '#W', 'T'),
  'starting again': edit('#A', 'K', 'O', '@N', 'O', '@Y', '#A#T', 'K', 'H', '#A#T'),
  quitting: { files, script: ['A:ED T.TXT', '#AK', 'Q', '@N', 'Q', '@Y'] },
  'bad commands': edit('Y', 'BE', 'EB', '2R', '-A', ' T', 'Z'),
  'capitals for what is read': edit('U', '2A', '-U', 'A', 'U', 'nfour^Z0TT', 'B#T'),
  'counts of zero': edit('#A', '0B', '-T', 'B-P', 'M', '0Z', '@x', 'T'),
  'inserting without line numbers': edit('-V', 'i', 'a', '@b^Z', 'B#T'),
  'naming its own drive': { files, script: ['A:ED T.TXT B:', '#AK', 'E'] },
  'a file larger than memory': editLong(2400, 'nline 2399^Z0TT', 'sof^ZOF^Z', 'nzzz'),
  'a large block move': editLong(400, '#A', '100X100K', '-Br', '-2T'),
  'another drive': { files, script: ['A:ED T.TXT A:', '#AK', 'E', 'B:', 'TYPE A:T.TXT'], ignore: /[AB](?=>B:)/g },
  'filling the buffer': {
    ...editLong(2400, '0A', '#A', '0W', '9A', '#W', '#A'),
    ignore: /^ *\d*: /gm,
    differs: 'its buffer is smaller',
  },
  'another name': { files, script: ['A:ED T.TXT U.TXT', '#AK', 'E'], differs: 'it refuses' },
  'a read-only file': { files, script: ['A:STAT T.TXT $R/O', 'A:ED T.TXT'], status: 3, differs: 'it fails only at E' },
  'a full disk keeps the file': {
    files: { 'T.TXT': numberedLines(400), ...filler(4, 9) },
    script: ['A:ED T.TXT', '#AK', 'E'],
    status: 3,
    differs: 'it leaves its temporary file',
  },
});
