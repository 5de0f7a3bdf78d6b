import assert from 'node:assert/strict';
import { cliJson, scratchFile } from './cli';
import { abc } from './tools';

/** The result of `repair`, once ABC has proved that it meets the specification. */
export function repaired(circuit, spec, ...flags) {
  const path = scratchFile('repaired.blif');
  const result = cliJson('repair', circuit, spec, '-o', path, ...flags);
  assert.match(abc(`cec -n ${spec} ${path}`), /Networks are equivalent/);
  return result;
}
