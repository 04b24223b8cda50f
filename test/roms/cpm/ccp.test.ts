import { program } from '../../support/guest.ts';
import { filler, someBytes } from '../utilities/samples.ts';
import { describeScenarios } from '../utilities/scenarios.ts';

/** Prints both default FCBs and the command tail, with a small letter for each control character. */
const SHOW = program(`
        ld hl,$5c
        ld b,13
        call show
        ld l,$6c
        ld b,13
        call show
        ld l,$80
        ld b,(hl)
        inc b
        inc b
show:   push bc
        push hl
        ld a,(hl)
        cp ' '
        jr nc,.print
        add a,'a'
.print: ld e,a
        ld c,2
        call 5
        pop hl
        pop bc
        inc hl
        djnz show
        ret`);
const files = {
  'A.TXT': 'one\n\ttwo\n',
  'B.TXT': 'b\n',
  'C.DAT': someBytes(20000),
  '2:U.TXT': 'two\n',
  'SHOW.COM': SHOW,
};

describeScenarios({
  DIR: { files, script: ['DIR', 'dir *.txt', 'DIR B:?.DAT', 'DIR NONE', 'DIR A', 'DIR .TXT'] },
  ERA: { files, script: ['ERA A.TXT', 'ERA NONE', 'ERA *.*', 'N', 'DIR', 'ERA *.*', 'Y', 'DIR'] },
  REN: { files, script: ['REN X.Y=A.TXT', 'REN B:Z = C.DAT', 'REN B.TXT=X.Y', 'REN Q=NONE', 'DIR'] },
  SAVE: { files, script: ['SAVE 0 A.TXT', 'SAVE 0 NEW', 'DIR'] },
  TYPE: { files, script: ['TYPE A.TXT', 'type b:b.txt'] },
  'USER and drives': { files, script: ['USER 2', 'DIR', '^C', 'TYPE U.TXT', 'USER 0', 'A:', 'DIR B:A.*', 'B:'] },
  arguments: {
    files,
    script: ['SHOW', 'SHOW a:one.x b:*.t?  more', 'B:SHOW toolongname.type=x', 'SHOW  a*b.c*', '; note', ''],
  },
  'line editing': { files, script: ['DIX^HR A.*', 'junk^XDIR B.*', 'junk^UDIR C.*', 'DIR^R S*.*'] },
  mistakes: {
    files,
    status: 3,
    script: [
      'NONE',
      'SHOW.COM',
      'SH?W',
      'TYPE',
      'TYPE *.TXT',
      'TYPE NONE',
      'ERA',
      'REN A.TXT',
      'REN A:X=B:A.TXT',
      'SAVE X Y',
      'SAVE 256 Y',
      'USER 16',
      'DIR A.TXT B',
    ],
  },
  'a program too large': { files: { 'BIG.COM': someBytes(50000) }, script: ['BIG'], status: 3 },
  'a full disk': { files: filler(0, 0), script: ['SAVE 1 X'], status: 3 },
  'the printer': { files, script: ['^PTYPE A.TXT', '^P'] },
});
