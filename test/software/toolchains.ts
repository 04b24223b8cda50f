/** How each folder of davidly/cpm_compilers builds and runs a program of fixtures/software. All print the same sum. */

export const ANSWER = /(?<!\d)2870(?!\d)/;

export interface Toolchain {
  /** In fixtures/software. It is stored as SUM, with the same type unless `as` names another file. */
  source?: string;
  as?: string;
  /** Lines that this toolchain needs before the source. */
  before?: string;
  /** A name that it has another word for. */
  replace?: [string, string];
  script: string[];
  /** Subfolders for drives A and B. */
  drives?: [string, string];
  /** It looks at drive B, and wants these files there. */
  onB?: string[];
  /** It takes the ^Z at the end of a source for text. */
  padsWithZeros?: boolean;
}

const keys = (text: string) => `;@keys ${text}`;
const built = (source: string, ...lines: string[]): Toolchain => ({ source, script: [...lines, 'SUM'] });
const ran = (source: string, ...script: string[]): Toolchain => ({ source, script });
const c = (header: string, ...lines: string[]): Toolchain => ({
  ...built('sum.c', ...lines),
  before: header && `#include ${header}\n`,
});
const forth = (name: string): Toolchain => ({ script: [name, ': SUM 0 21 1 DO I I * + LOOP . ;', 'SUM', 'BYE'] });
const mbasic = (name: string) => ran('sum.bas', `${name} SUM`, 'SYSTEM');
const TYPED_BASIC = ['10 S=0', '20 FOR I=1 TO 20', '30 S=S+I*I', '40 NEXT I', '50 PRINT S', 'RUN'];
const L80 = 'L80 SUM,SUM/N/E';

const aztec = (compiler: string) => c('', `${compiler} SUM.C`, 'AS SUM.ASM', 'LN SUM.O C.LIB');
const c80 = c('<printf.c>', 'C SUM', 'AS SUM.ASM');
const cb80 = built('sum.bas', 'CB80 SUM', 'LK80 SUM');
const cobol = built('sum.cob', 'COBOL SUM,SUM=SUM', L80);
const janus = built('sum.pkg', 'JANUS SUM', 'JLINK SUM');
const mix = c('', 'CC SUM.C', 'LINKER SUM');
const mtPlus = built('sum.pas', 'MTPLUS SUM', 'LINKMT SUM,PASLIB/S');
const pascalM = ran('sum.pas', 'PRUN PASCAL SUM.PAS, L=SUM.LST', 'PRUN SUM.PCO');
const pli = built('sum.pli', 'PLI SUM', 'LINK SUM');
const turbo = built('sum.pas', 'TURBO', keys('NOCQC'), 'SUM', keys('Q'));
const whitesmiths = ([pp, p1, p2, as]: string[], link: string) =>
  built(
    'putfmt.c',
    `${pp} -x -o SUM.TM1 SUM.C`,
    `${p1} -b0 -n8 -o SUM.TM2 SUM.TM1`,
    `${p2} -o SUM.S SUM.TM2`,
    `${as} -o SUM.O SUM.S`,
    link,
  );

export const TOOLCHAINS: Record<string, Toolchain> = {
  '8080 Forth 83 v2.1.0': forth('F83'),
  'Algol-M v11': ran('sum.alg', 'ALGOLM SUM', 'RUNALG SUM'),
  asm: { ...built('sum.asm', 'ASM SUM', 'LOAD SUM'), before: '\tORG\t100H\n' },
  basice: ran('sum.bas', 'BASIC SUM', 'RUN SUM'),
  'bds c v11': c('', 'CC1 SUM.C', 'CC2 SUM', 'CLINKC SUM'),
  'bds c v13': c('', 'CC1 SUM.C', 'CLINK SUM'),
  'bds c v144': c('<bdscio.h>', 'CC1 SUM.C', 'CLINK SUM'),
  'bds c v150': c('<bdscio.h>', 'CC SUM.C', 'CLINK SUM'),
  'BDS C v160': c('<stdio.h>', 'CC SUM.C', 'CLINK SUM'),
  'borland turbo modula-2': ran('turbo.mod', 'M2', keys('C'), 'SUM', keys('R'), '', keys('Q')),
  'borland turbo pascal v1': turbo,
  'borland turbo pascal v2': turbo,
  'borland turbo pascal v3': turbo,
  'Compiler Systems CB80 v1': cb80,
  'Cowgol 0.6.1': {
    ...ran('sum.cow', 'SUBMIT COMPILE', 'COW'),
    as: 'testprog.cow',
    drives: ['a', 'b'],
    padsWithZeros: true,
  },
  'dr CBASIC v2': cb80,
  'DR MT+ Pascal v55': mtPlus,
  'dr mt+ pascal v561': mtPlus,
  'dr pli-80 v1': pli,
  'dr pli-80 v13': pli,
  'dr pli-80 v14': pli,
  'draco v2.3': built('sum.drc', 'DRACO SUM', 'LINK SUM'),
  'DX-FORTH for CPM 4.30': forth('FORTH'),
  'DX-FORTH for CPM 4.56': forth('FORTH'),
  'eco-c v343': c('<stdio.h>', 'CP SUM.C', 'M80 =SUM', L80),
  'ftl modula-2 v130': { ...built('sum.mod', 'M2 SUM.MOD', 'ML SUM'), onB: [], replace: ['Terminal', 'Djl'] },
  'g Ohnysty S-BASIC v5.4b': built('sbasic.bas', 'SBASIC SUM'),
  'hisoft hi-tech c v135': c('<stdio.h>', 'HC SUM.C STDIO.LIB'),
  'hisoft hi-tech c v3.09': c('<stdio.h>', 'C309 -O SUM.C'),
  'Hochstrasser Modula-2 v201': built('sum.mod', 'MC SUM', 'ML SUM'),
  'InterSystems Pascal-Z v4': built('sum.pas', 'PASCAL48 SUM', 'ASMBL MAIN,SUM/REL', 'LINK SUM /N:SUM /E'),
  'Janus Ada v145': janus,
  'Janus Ada v150': janus,
  'JRT Modula-2 v1': ran('jrt.mod', 'C:PIP SUM.LIB=MODULA.LIB[O]', 'MODULA SUM=SUM', 'MEX SUM.SUM'),
  'JRT Pascal v22': ran('sum.pas', 'JRTPAS2 SUM', 'EXEC SUM'),
  'JRT Pascal v3': ran('sum.pas', 'JRTPAS3 SUM', 'EXEC SUM'),
  'jrt pascal v4': ran('sum.pas', 'PAS4 SUM', 'EXEC4 SUM'),
  m80: { ...built('sum.asm', 'M80 =SUM', L80), as: 'SUM.MAC' },
  'manx aztec c v105': c('', 'CII SUM.C', 'AS SUM.ASM', 'LN SUM.O LIBC.LIB'),
  'manx aztec c v106b': aztec('C80'),
  'manx aztec c v106d': aztec('CC'),
  'mi - c v318': c('<stdio.h>', 'CCZ /S0 SUM', 'M80 =SUM/Z', 'L80 SUM/N,XXXMAIN,SUM,LIB/S/E'),
  'Microsoft BASCOM v5': built('sum.bas', 'BASCOM SUM=SUM', L80),
  'microsoft basic-80 v451': mbasic('OBASIC'),
  'microsoft basic-80 v503': mbasic('MBASIC'),
  'microsoft basic-80 v51': mbasic('MBASIC'),
  'microsoft basic-80 v52': mbasic('MBASICA'),
  'Microsoft BASIC-80 v521': mbasic('MBASIC'),
  'Microsoft Cobol v401': cobol,
  'Microsoft Cobol v465': cobol,
  'Microsoft fortran v344': built('sum.for', 'F80 SUM=SUM', L80),
  'mix c v2': mix,
  'mix c v2.1': mix,
  'Nevada BASIC v2.2': { script: ['BASIC', ...TYPED_BASIC, 'BYE'] },
  'Nevada BASIC v2.5': { script: ['NVBASIC', ...TYPED_BASIC, 'BYE'] },
  'Nevada fortran v3': ran('sum.for', 'FORT SUM', 'FRUN SUM'),
  'pascal pascal Robert A. Van Valzah': built(
    'valzah.pas',
    'PASCAL1 SUM.PAS SUM.PCO',
    keys('x'),
    'PASCAL2 SUM.PCO SUM.OCO',
    'C:PIP SUM.COM=PASCAL3.COM,FILLER.DAT[O],SUM.OCO[O]',
  ),
  'qc compiler v31a': c('', 'CC SUM', 'M80 =SUM/Z', 'L80 SUM/N,CRUNLIB,SUM/E'),
  'small-c plus v1': c(
    '"stdio.h"',
    'CC0 SUM',
    'ZOPT SUM',
    'ZMAC SUM=SUM',
    'ZRES A: CLIB SUM',
    'ZLINK SUM=SUM,IOLIB,CLIB',
  ),
  'small-c v12': { ...built('small.c', 'CC SUM', 'ZMAC SUM=SUM', 'ZLINK SUM=SUM,IOLIB'), before: '#include iolib.h\n' },
  'small-c v27': c('<stdio.h>', 'CC SUM.C >SUM.MAC', 'M80 =SUM', 'L80 SUM,CLIB/S,SUM/N/E'),
  'software toolworks c 80 v3.0': { ...c80, onB: ['CLIBRARY.ASM'] },
  'software toolworks c 80 v3.0a': c80,
  'software toolworks c80 v3.1': c80,
  'Sorcim Pascal M 1981': pascalM,
  'Sorcim Pascal M v12.08': pascalM,
  'supersoft ada v120a': built('sum.ada', 'ADA SUM'),
  'SuperSoft ada v21': built('sum.ada', 'ADA SUM'),
  'SuperSoft C v1125': c(
    '<stdio.h>',
    'CC SUM.C',
    'C2 SUM.COD',
    'M80 =SUM.ASM',
    'L80 SUM,FORMATIO,CRUNT2,FUNC,STDIO,ALLOC,C2RT,SUM/N/E:CCSTAR',
  ),
  'SuperSoft fortran v32': built('sum.for', 'FOR SUM', 'LOADER SUM/M/S/L,MLIB'),
  'SystemZ BASICZ v111': built(
    'sum.bas',
    'BZ',
    ...TYPED_BASIC.slice(0, -1),
    'TITLE SUM',
    'SAVE',
    'COMPILE SUM',
    'BIND',
    'RZ',
    'SUM',
    'SUM',
    'DOS',
  ),
  'tbasic v10.7 and v12.10': { script: ['TBASIC', 'LOAD "SUM.BAS"', 'RUN', ';@quit'], source: 'sum.bas' },
  'tdl z-80 8-k BASIC v1.3': { script: ['SBASIC', '', ...TYPED_BASIC, ';@quit'] },
  'Whitesmith C v2': whitesmiths(['PP', 'P1', 'P2', 'AN'], 'LD80 -o SUM.COM CHDR.R SUM.O CLIB.A MLIB.A'),
  'Whitesmith C v2.1': whitesmiths(
    ['CPP', 'CP1', 'CP2', 'A80'],
    'LNK -eb__memory -tb0x100 -htr -o SUM.COM CRTX.O SUM.O LIBC.80',
  ),
  'Whitesmith C v2.2': whitesmiths(
    ['PP', 'P1', 'P280', 'AS80'],
    'LINK -eb__memory -ed__edata -tb0x100 -htr -o SUM.COM CRTS.80 SUM.O LIBU.80 LIBC.80',
  ),
  'Z80 CamelForth v101': forth('CAMEL80'),
};
