import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './designs';

/** A sample in the dialect of Yosys, ABC, SIS or Espresso. */
export function netlistPath(name) {
  return join(ROOT, 'test/netlists', name);
}

export function netlist(name) {
  return readFileSync(netlistPath(name), 'utf8');
}
