import { execFileSync } from 'node:child_process';
import { SCRATCH } from './cli';

/** Runs an outside program in the scratch folder. One that is missing or fails throws. */
export function tool(program, ...parameters) {
  return execFileSync(program, parameters, { cwd: SCRATCH, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });
}

export function abc(script) {
  return tool('berkeley-abc', '-c', script);
}

export function yosys(script) {
  return tool('yosys', '-q', '-p', script);
}
