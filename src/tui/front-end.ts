import type { MachineOptions } from '../library/equipment.ts';
import type { Pacer } from '../session/pacer.ts';
import type { Session } from '../session/session.ts';
import type { Dialogs } from './dialogs.ts';
import type { Keyboard } from './keyboard.ts';
import type { Notices } from './notices.ts';
import type { View } from './view.ts';

/** The parts that the menu's actions work on. */
export interface FrontEnd {
  session: Session;
  options: MachineOptions;
  view: View;
  dialogs: Dialogs;
  notices: Notices;
  keyboard: Keyboard;
  pacer: Pacer;
}
