import { bytesAt, less, Routine, unequal, wordsAt } from '../../cpu/generator/routine.ts';
import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import { COMPARED_OFFSET, COPY_OFFSET } from '../workspace.ts';

/** `RamCopy.mostChanges`. */
export function changesRoutine(): Routine {
  const routine = new Routine(3);
  const [address, offset, end] = routine.parameters;
  const count = routine.local();
  routine.loop('word', () => {
    const at = routine.get(offset);
    const place = routine.get(address).add(at);
    routine.when(unequal(routine.load(wordsAt(COPY_OFFSET), at), routine.load(wordsAt(0), place)), () => {
      for (let skip = 0; skip < 4; skip++) {
        const copied = routine.load({ ...bytesAt(COPY_OFFSET), skip }, at);
        const isSame = copied.xor(routine.load({ ...bytesAt(0), skip }, place)).isZero;
        routine.add(count, isSame.or(copied.isZero).xor(1));
      }
    });
    routine.add(offset, 4);
    routine.goTo('word', less(routine.get(offset), routine.get(end)));
  });
  routine.return(routine.get(count));
  return routine;
}

/** `RamComparer.nextChange`. */
export function searchRoutine(): Routine {
  const routine = new Routine(1);
  const [address] = routine.parameters;
  routine.loop('word', () => {
    const at = routine.get(address);
    routine.when(less(at, RAM_BYTES), () => {
      routine.when(unequal(routine.load(wordsAt(COMPARED_OFFSET), at), routine.load(wordsAt(0), at)), () =>
        routine.return(at),
      );
      routine.add(address, 4);
      routine.goTo('word');
    });
  });
  routine.return(RAM_BYTES);
  return routine;
}
