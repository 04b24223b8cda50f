import { InputError } from '../../common/errors.ts';
import { shownPath } from '../../debug/coverage/lcov.ts';
import { NO_LINES, tallyOf } from '../../debug/coverage/recorder.ts';
import { checkCoveragePath, idleWarnings, writeCoverage } from '../../debug/coverage/report.ts';
import { coverageTable, gapsOf, percentText } from '../../debug/coverage/table.ts';
import { sharesOf, Tallies } from '../../debug/coverage/tally.ts';
import { sourcesOf } from '../../debug/symbols/module.ts';
import { readModules } from '../../debug/symbols/read.ts';
import { say } from '../stdio.ts';
import type { CoverageSummary } from './reporters.ts';
import type { TestResult } from './run-script.ts';

/** The coverage of all scripts of a suite together. */
export class SuiteCoverage {
  private readonly tallies = new Tallies();
  private readonly warnings = new Set<string>();

  /** Reads each script's symbols before anything runs, so that a mistake in them costs no time. */
  constructor(
    symbolLists: string[][],
    private readonly paths: string[],
    inputs: string[],
  ) {
    const distinct = new Map(symbolLists.map((list) => [list.join('\0'), list]));
    const warn = (message: string): void => void this.warnings.add(message);
    const modules = [...distinct.values()].flatMap((list) => readModules(list, { warn }));
    const withLines = modules.filter(({ statements }) => statements.length > 0);
    if (withLines.length === 0) throw new InputError(NO_LINES);
    for (const path of paths) checkCoveragePath(path, [...inputs, ...sourcesOf(modules)]);
    for (const warning of this.warnings) say(warning);
    this.tallies.add(withLines.map((module) => tallyOf(module, undefined)));
  }

  /** Returns the result without what has been said or counted. */
  take(result: TestResult): TestResult {
    this.tallies.add(result.tallies);
    return { ...result, tallies: [], warnings: result.warnings.filter((warning) => !this.warnings.has(warning)) };
  }

  /** Writes the reports. */
  async finish(leastPercent: number = 0): Promise<CoverageSummary> {
    const total = this.tallies.total();
    const { lines } = sharesOf([...total.values()]);
    for (const warning of idleWarnings(this.tallies)) say(warning);
    for (const path of this.paths) await writeCoverage(path, this.tallies);
    const isShort = 100 * lines.hit < leastPercent * lines.found;
    return {
      table: coverageTable(total),
      gaps: [...total].flatMap(([path, file]) => gapsOf(file).map((gap) => ({ ...gap, path: shownPath(path) }))),
      shortfall: isShort
        ? `${percentText(lines)} of the lines ran, but --coverage-min asks for ${leastPercent}%`
        : undefined,
    };
  }
}
