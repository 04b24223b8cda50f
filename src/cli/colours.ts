import chalk, { Chalk, type ChalkInstance } from 'chalk';

/** chalk follows the terminal and FORCE_COLOR, but does not know NO_COLOR. */
export const colours: ChalkInstance = process.env.NO_COLOR ? new Chalk({ level: 0 }) : chalk;
