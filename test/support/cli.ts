import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './designs';

export const CLI = join(ROOT, 'dist/cli.js');

/** A folder for this run's files, removed when the process ends. */
export const SCRATCH = mkdtempSync(join(tmpdir(), 'fsm-lens-test-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

export function scratchFile(name, content?) {
  const path = join(SCRATCH, name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export function cli(...parameters) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...parameters], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}

export function cliJson(...parameters) {
  const { status, stdout } = cli(...parameters, '--json');
  return { status, ...JSON.parse(stdout) };
}
