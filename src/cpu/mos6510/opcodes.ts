export type AddressingMode =
  | 'implied'
  | 'accumulator'
  | 'immediate'
  | 'zeroPage'
  | 'zeroPageX'
  | 'zeroPageY'
  | 'absolute'
  | 'absoluteX'
  | 'absoluteY'
  | 'indirect'
  | 'indirectX'
  | 'indirectY'
  | 'relative';

export interface Opcode {
  readonly mnemonic: string;
  readonly mode: AddressingMode;
  readonly documented: boolean;
}

/** Instruction length in bytes. */
export const LENGTHS: Readonly<Record<AddressingMode, number>> = {
  implied: 1,
  accumulator: 1,
  immediate: 2,
  zeroPage: 2,
  zeroPageX: 2,
  zeroPageY: 2,
  absolute: 3,
  absoluteX: 3,
  absoluteY: 3,
  indirect: 3,
  indirectX: 2,
  indirectY: 2,
  relative: 2,
};

const MODES_BY_SIGN: Readonly<Record<string, AddressingMode>> = {
  '': 'implied',
  A: 'accumulator',
  '#': 'immediate',
  z: 'zeroPage',
  zx: 'zeroPageX',
  zy: 'zeroPageY',
  a: 'absolute',
  ax: 'absoluteX',
  ay: 'absoluteY',
  i: 'indirect',
  ix: 'indirectX',
  iy: 'indirectY',
  r: 'relative',
};

// Eight opcodes a line, from $00. Lower case marks the undocumented ones.
const CHART = `
  BRK    ORA.ix jam    slo.ix nop.z  ORA.z  ASL.z  slo.z
  PHP    ORA.#  ASL.A  anc.#  nop.a  ORA.a  ASL.a  slo.a
  BPL.r  ORA.iy jam    slo.iy nop.zx ORA.zx ASL.zx slo.zx
  CLC    ORA.ay nop    slo.ay nop.ax ORA.ax ASL.ax slo.ax
  JSR.a  AND.ix jam    rla.ix BIT.z  AND.z  ROL.z  rla.z
  PLP    AND.#  ROL.A  anc.#  BIT.a  AND.a  ROL.a  rla.a
  BMI.r  AND.iy jam    rla.iy nop.zx AND.zx ROL.zx rla.zx
  SEC    AND.ay nop    rla.ay nop.ax AND.ax ROL.ax rla.ax
  RTI    EOR.ix jam    sre.ix nop.z  EOR.z  LSR.z  sre.z
  PHA    EOR.#  LSR.A  alr.#  JMP.a  EOR.a  LSR.a  sre.a
  BVC.r  EOR.iy jam    sre.iy nop.zx EOR.zx LSR.zx sre.zx
  CLI    EOR.ay nop    sre.ay nop.ax EOR.ax LSR.ax sre.ax
  RTS    ADC.ix jam    rra.ix nop.z  ADC.z  ROR.z  rra.z
  PLA    ADC.#  ROR.A  arr.#  JMP.i  ADC.a  ROR.a  rra.a
  BVS.r  ADC.iy jam    rra.iy nop.zx ADC.zx ROR.zx rra.zx
  SEI    ADC.ay nop    rra.ay nop.ax ADC.ax ROR.ax rra.ax
  nop.#  STA.ix nop.#  sax.ix STY.z  STA.z  STX.z  sax.z
  DEY    nop.#  TXA    ane.#  STY.a  STA.a  STX.a  sax.a
  BCC.r  STA.iy jam    sha.iy STY.zx STA.zx STX.zy sax.zy
  TYA    STA.ay TXS    tas.ay shy.ax STA.ax shx.ay sha.ay
  LDY.#  LDA.ix LDX.#  lax.ix LDY.z  LDA.z  LDX.z  lax.z
  TAY    LDA.#  TAX    lax.#  LDY.a  LDA.a  LDX.a  lax.a
  BCS.r  LDA.iy jam    lax.iy LDY.zx LDA.zx LDX.zy lax.zy
  CLV    LDA.ay TSX    las.ay LDY.ax LDA.ax LDX.ay lax.ay
  CPY.#  CMP.ix nop.#  dcp.ix CPY.z  CMP.z  DEC.z  dcp.z
  INY    CMP.#  DEX    axs.#  CPY.a  CMP.a  DEC.a  dcp.a
  BNE.r  CMP.iy jam    dcp.iy nop.zx CMP.zx DEC.zx dcp.zx
  CLD    CMP.ay nop    dcp.ay nop.ax CMP.ax DEC.ax dcp.ax
  CPX.#  SBC.ix nop.#  isc.ix CPX.z  SBC.z  INC.z  isc.z
  INX    SBC.#  NOP    sbc.#  CPX.a  SBC.a  INC.a  isc.a
  BEQ.r  SBC.iy jam    isc.iy nop.zx SBC.zx INC.zx isc.zx
  SED    SBC.ay nop    isc.ay nop.ax SBC.ax INC.ax isc.ax`;

function parseEntry(entry: string): Opcode {
  const name = entry.slice(0, 3);
  const mnemonic = name.toUpperCase();
  return { mnemonic, mode: MODES_BY_SIGN[entry.slice(4)], documented: name === mnemonic };
}

/** All 256 instructions, by opcode. The undocumented ones have the names that cc65 gives them. */
export const OPCODES: readonly Opcode[] = CHART.trim().split(/\s+/).map(parseEntry);
