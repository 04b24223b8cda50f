const ROUTINE_LINES = 20;

function routine(index: number) {
  return [
    `; Folds table ${index} into the sum in HL.`,
    `STEP${index}:\tLXI\tD,TAB${index}`,
    `\tMVI\tB,SIZE${index}`,
    `NEXT${index}:\tLDAX\tD\t\t; the next entry`,
    `\t${['XRI', 'ADI', 'ORI', 'SUI'][index % 4]}\t${(index * 37) % 256}`,
    '\tADD\tL',
    '\tMOV\tL,A',
    `\tJNC\tSKIP${index}`,
    '\tINR\tH\t\t; carry into the high byte',
    `SKIP${index}:\tINX\tD`,
    '\tDCR\tB',
    `\tJNZ\tNEXT${index}`,
    `\tSHLD\tSUM${index}`,
    `\tJMP\tSTEP${index + 1}`,
    '',
    `TAB${index}:\tDB\t${index % 256},(${index}*3+1) AND 0FFH,'ENTRY'`,
    `\tDW\t${index}*64+0${(index % 64).toString(16).toUpperCase()}H`,
    `SIZE${index}\tEQU\t$-TAB${index}`,
    `SUM${index}:\tDW\t0`,
    '',
  ];
}

/** An 8080 program of about so many lines, which both ASM and M80 accept. */
export function assemblySource(lines: number, origin: string) {
  const count = lines / ROUTINE_LINES;
  const routines = Array.from({ length: count }, (_, index) => routine(index));
  return [origin, 'START:\tLXI\tH,0', ...routines.flat(), `STEP${count}:\tRET`, '\tEND\tSTART', ''].join('\n');
}
