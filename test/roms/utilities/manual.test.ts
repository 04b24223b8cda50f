import { someBytes } from './samples.ts';
import { describeScenarios } from './scenarios.ts';

// The example commands of Commodore's user's guide, on files of our own. system-tools.test.ts has MOVCPM and SYSGEN.
const SOURCE = '\torg 100h\nloop:\tdcr a\n\tjnz loop\n\tret\n';
const textFiles = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, `This is ${name}.\n`]));
const files = textFiles('TEST.DTA TEST.COM TEST1.BAK TEST12.BAK MY.DTA MY.PGM DATA.182 TESTPGM.COM NEW.DTA A.B');

describeScenarios({
  'ASM and LOAD': {
    files: { 'APROG.ASM': SOURCE, 'PGM2.ASM': SOURCE, 'PGMFOR.ASM': SOURCE },
    script: ['A:ASM APROG.BBB', 'A:ASM PGM2.BZZ', 'A:PIP A:=PGMFOR.ASM', 'A:ASM PGMFOR.AAX', 'A:LOAD APROG', 'APROG'],
  },
  DDT: { files: { 'PROG.COM': someBytes(256) }, script: ['A:DDT', 'G0', 'A:DDT PROG.COM', 'D100,10F', 'G0'] },
  DIR: { files, script: ['DIR', 'DIR B:', 'DIR B:TEST.COM', 'DIR *.BAK', 'DIR TEST*.BAK', 'DIR TEST??.BAK'] },
  DUMP: { files, script: ['A:PIP A:DATA.TST=TEST.DTA[O]', 'A:DUMP A:DATA.TST', 'A:DUMP MY.DTA'] },
  ED: { files: { 'PGMTST.ASM': SOURCE }, script: ['A:ED PGMTST.ASM', '#A#T', 'E'] },
  ERA: { files, script: ['ERA TEST.DTA', 'ERA B:MY.PGM', 'ERA *.BAK', 'ERA TEST.*', 'ERA A:*.*', 'Y', 'DIR A:'] },
  PIP: {
    files: textFiles('TEST.DTA OLD.DTA FILE1.DTA FILE2.DTA FILE3.DTA CHAPT.ONE PROG234.COM'),
    script: [
      ...[
        'A:PIP A:FIRST.DTA=B:TEST.DTA',
        'A:PIP A:NEW.DTA=B:OLD.DTA',
        'A:PIP CHAPT1.BAK=CHAPT.ONE',
        'A:PIP CON:=TEST.DTA',
      ],
      ...['A:PIP ALLDATA.BAK=FILE1.DTA,FILE2.DTA,FILE3.DTA', 'A:PIP A:=PROG234.COM', 'A:STAT A:PROG234.COM $SYS'],
      ...['A:PIP B:BACKUP.PGM=A:PROG234.COM[R]', 'A:PIP B:=A:*.*', 'ERA PIP.COM', 'ERA STAT.COM'],
    ],
  },
  REN: { files, script: ['REN B:PRODPGM.COM=TESTPGM.COM', 'REN DATA.ARC=DATA.182', 'REN B:DATAFILE=TEST.DTA'] },
  SAVE: {
    files: { 'PAGES.COM': Uint8Array.of(0xc9, ...someBytes(2559)) },
    script: ['PAGES', 'SAVE 1 A.B', 'SAVE 10 B:PGM.TST', 'SAVE 5 X'],
  },
  STAT: { files, script: ['A:STAT *.*', 'A:STAT A.B', 'A:STAT B:DSK:', 'A:STAT *.COM $R/O', 'A:STAT NEW.DTA $R/W'] },
  SUBMIT: {
    files: { 'EDIT.SUB': 'A:STAT $1:$2.$3\nA:ED $1:$2.$3\nA:STAT $1:$2.$3\n', 'MY.DTA': 'text\n' },
    script: ['A:', 'A:SUBMIT B:EDIT B MY DTA', '#A', 'E'],
  },
  'TYPE and USER': { files, script: ['TYPE MY.DTA', 'USER 2', 'DIR', 'USER 5', 'USER 0'] },
});
