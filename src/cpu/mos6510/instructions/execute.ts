import type { Datapath } from '../datapath.ts';
import type { Opcode } from '../opcodes.ts';
import { locate } from './addressing.ts';
import { BRANCHES, branch, call, IMPLIED, jumpWatched } from './control.ts';
import { IMMEDIATES, MODIFIES, READS, WRITES } from './operations.ts';

function executeOnMemory(cpu: Datapath, { mnemonic, mode }: Opcode): void {
  const read = READS[mnemonic];
  const location = locate(cpu, mode, read !== undefined);
  const { address } = location;
  read?.(cpu, cpu.read(address));
  WRITES[mnemonic]?.(cpu, location);
  const [modify, useResult] = MODIFIES[mnemonic] ?? [];
  if (!modify) return;
  const byte = cpu.read(address);
  cpu.writeBack(address, byte);
  const result = modify(cpu, byte);
  cpu.write(address, result);
  useResult?.(cpu, result);
}

/** What happens once the opcode is fetched: an addressing mode times an operation. */
export function execute(cpu: Datapath, opcode: Opcode): void {
  const { mnemonic, mode } = opcode;
  if (mode === 'implied' || mode === 'accumulator') {
    const [modify] = MODIFIES[mnemonic] ?? [];
    cpu.readInPassing(cpu.nextAddress(), 1);
    if (modify) cpu.set('a', modify(cpu, cpu.get('a')));
    else IMPLIED[mnemonic](cpu);
  } else if (mode === 'immediate') (IMMEDIATES[mnemonic] ?? READS[mnemonic])?.(cpu, cpu.fetchByte());
  else if (mode === 'relative') branch(cpu, BRANCHES[mnemonic](cpu));
  else if (mnemonic === 'JSR') call(cpu);
  else if (mnemonic === 'JMP')
    jumpWatched(cpu, mode === 'indirect' ? cpu.readPointer(cpu.fetchWord()) : cpu.fetchWord());
  else executeOnMemory(cpu, opcode);
}
