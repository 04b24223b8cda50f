import { RunError, Status } from '../../common/run-error.ts';
import { hex } from '../../common/text.ts';
import type { Attachment, Driver } from '../../session/driver.ts';
import type { MachineOptions } from '../equipment.ts';

/** Ends the run when a test program writes its result to $D7FF. */
export function attach({ session }: Driver, { onWarning }: MachineOptions): Attachment {
  const { io } = session.machine;
  let hasResult = false;
  io.debugCart = (value) => {
    hasResult = true;
    const status = value === 0 ? Status.success : Status.checkFailed;
    session.end(new RunError(status, `the program wrote $${hex(value, 2)} to $D7FF`));
  };
  return {
    close(): void {
      io.debugCart = undefined;
      if (!hasResult) onWarning?.('the run ended before any write to $D7FF');
    },
  };
}
