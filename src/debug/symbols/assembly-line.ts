const NAME = String.raw`[A-Za-z_?@.$][\w?@.$]*`;
/** ASM allows a line number. */
const FIELDS = new RegExp(String.raw`^(?:\s*\d+\s)?\s*(${NAME})(:{0,2})\s*(${NAME})?`);

const DATA = /^\.?(D[BWSCMZ]|DEF[BWSMCQZ]|BYTE|WORD|BLK[BW]|ASCI[IZS]|STR[SZ]?|BINARY|INCBIN)$/;
const EQUATES = /^(EQU|SET|ASET|DEFL)$/;
const BLOCKS = /^(MACRO|REPT|IRPC?)$/;
const DIRECTIVES =
  /^(ORG|END|IF|ELSE|ENDIF|ENDM|EXITM|LOCAL|MACLIB|TITLE|PAGE|NAME|[ACD]SEG|COMMON|PUBLIC|EXTRN|STKLN)$/;
const INSTRUCTIONS_8080 = new RegExp(
  `^(MOV|MVI|LXI|[LS]HLD|LDAX?|STAX?|XCHG|XTHL|SPHL|PCHL|PUSH|POP|AD[DCI]|ACI|S[UB][BI]|AN[AI]|[OX]R[AI]|CMP|CPI|IN[RX]?|` +
    `DC[RX]|DA[AD]|R[LR]C|RA[LR]|CM[AC]|STC|JMP|CALL|RET|[JCR](N?[ZC]|P[OE]?|M)|RST|OUT|[DE]I|HLT|NOP)$`,
);

export interface AssemblyLine {
  label?: string;
  /** In upper case; empty if there is none. */
  operation: string;
  /** The label has two colons. */
  isPublic: boolean;
}

export const isData = (operation: string): boolean => DATA.test(operation);
export const isEquate = (operation: string): boolean => EQUATES.test(operation);
export const beginsBlock = (operation: string): boolean => BLOCKS.test(operation);
export const isInstruction8080 = (operation: string): boolean => INSTRUCTIONS_8080.test(operation);

function isReserved(word: string): boolean {
  return [DATA, EQUATES, BLOCKS, DIRECTIVES, INSTRUCTIONS_8080].some((words) => words.test(word));
}

/** With `colonIsOptional`, as in ASM and MAC, only the word after it shows that a name is a label. */
export function parseAssemblyLine(text: string, colonIsOptional: boolean = false): AssemblyLine {
  const [, first = '', colons = '', next = ''] = FIELDS.exec(text.trimEnd().slice(0, 200).replace(/\s+/g, ' ')) ?? [];
  const [word, second] = [first.toUpperCase(), next.toUpperCase()];
  const standsAlone = second === '' && /^[^\s$]\S*\s*(;|$)/.test(text);
  const isBareLabel = colonIsOptional && first !== '' && !isReserved(word) && (isReserved(second) || standsAlone);
  const isLabel = colons !== '' || isEquate(second) || second === 'MACRO' || isBareLabel;
  return isLabel
    ? { label: first, operation: second, isPublic: colons === '::' }
    : { operation: word, isPublic: false };
}
