import { details, inert } from '../../script/failure.ts';
import { hasFailed, headlineIn, titleOf } from './reporters.ts';
import type { TestResult } from './run-script.ts';

/** Control characters are spelled out before this. XML also forbids two code points and half a surrogate pair. */
function escaped(text: string): string {
  return text.replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd').replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function testCase(result: TestResult): string[] {
  const { failures, warnings, seconds } = result;
  const name = escaped(titleOf(result));
  const lines = [`    <testcase name="${name}" classname="c64cpm" time="${seconds.toFixed(3)}">`];
  if (hasFailed(result)) {
    const text = failures.flatMap((failure) => [headlineIn(result, failure), ...details(failure)]).join('\n');
    const attributes = `message="${escaped(headlineIn(result, failures[0]))}" type="status ${failures[0].status}"`;
    lines.push(`      <failure ${attributes}>${escaped(text)}</failure>`);
  }
  if (warnings.length > 0) lines.push(`      <system-err>${escaped(warnings.map(inert).join('\n'))}</system-err>`);
  return [...lines, '    </testcase>'];
}

/** As Jenkins's schema junit-10 has it. */
export function junitXml(results: TestResult[], seconds: number): string {
  const totals = `tests="${results.length}" failures="${results.filter(hasFailed).length}" errors="0" time="${seconds.toFixed(3)}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="c64cpm" ${totals}>`,
    `  <testsuite name="c64cpm" ${totals}>`,
    ...results.flatMap(testCase),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
