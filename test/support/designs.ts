import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagnose } from '../../server/src/features/rules/diagnostics';
import { applyFix } from '../../server/src/features/rewrite/fixes';
import { inspect } from '../../server/src/features/document/inspection';
import { DEFAULT_SETTINGS } from '../../server/src/features/document/settings';
import { Budget } from '../../server/src/logic/budget';

export const ROOT = join(__dirname, '../..');

export function fixturePath(name) {
  return join(ROOT, 'test-fixtures', name);
}

export function fixture(name) {
  return readFileSync(fixturePath(name), 'utf8');
}

export function open(text, path = 'test.kiss2', overrides = {}) {
  return inspect({ path, text }, { settings: DEFAULT_SETTINGS, budget: new Budget(60), ...overrides });
}

export function machineOf(text, path?) {
  return open(text, path).machines[0].machine;
}

export function diagnosticsOf(text, path?, overrides?) {
  return diagnose(open(text, path, overrides)).diagnostics;
}

/** The text with each finding above a hint marked in place as «code|text». */
export function marked(text, path?) {
  const found = diagnosticsOf(text, path).filter(({ severity }) => severity !== 'hint');
  const marks = found.flatMap(({ code, span }) => [
    [span.start, `«${code}|`],
    [span.end, '»'],
  ]);
  return marks
    .sort((a, b) => a[0] - b[0])
    .reduceRight((rest, [at, mark]) => rest.slice(0, at) + mark + rest.slice(at), text);
}

export function unmarked(text) {
  return text.replace(/«[a-z-]+\||»/g, '');
}

/** The text after the first fix of a rule. */
export function fixed(text, code, path?) {
  const inspection = open(text, path);
  return applyFix(inspection, diagnose(inspection).diagnostics.find((found) => found.code === code).fix.id);
}

export function names(machine, states) {
  return states.map((state) => machine.states[state].name);
}

export function circuitOf(text, path = 'test.blif') {
  return open(text, path).circuits[0].circuit;
}
