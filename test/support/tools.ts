import { execFileSync } from 'node:child_process';
import { SCRATCH } from './cli';

/** Runs an outside program in the scratch folder. One that is missing or fails throws. */
export function tool(program, ...parameters) {
  return execFileSync(program, parameters, {
    cwd: SCRATCH,
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 60_000,
    maxBuffer: 1 << 28,
  });
}

export function abc(script) {
  return tool('berkeley-abc', '-c', script);
}

export function yosys(script) {
  return tool('yosys', '-q', '-p', script);
}

/** Whether ABC proves two netlists sequentially equivalent from their initial values. */
export function provedEquivalent(first, second) {
  const log = abc(`dsec ${first} ${second}`);
  return (
    /Networks are equivalent/i.test(log) ||
    (/has no latches/i.test(log) && /Networks are equivalent/i.test(abc(`cec ${first} ${second}`)))
  );
}
