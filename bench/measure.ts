import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

export async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function medianOf(runs, measure) {
  const values = [];
  for (let run = 0; run < runs; run++) values.push(await measure(run));
  return median(values);
}

/** The peak, or with `VmRSS` the current, resident memory of a running process in MB. Linux only. */
export function megabytes(pid, field = 'VmHWM') {
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

export function report(what, value, unit = '') {
  const shown =
    typeof value === 'number'
      ? `${Number.isInteger(value) || value >= 100 ? Math.round(value) : value.toPrecision(3)}`
      : value;
  console.log(`  ${what.padEnd(66)} ${shown} ${unit}`.trimEnd());
}

/** The time from an edit, made once the server is idle, to the diagnostics of the new version. */
export async function editToDiagnostics(client, uri, text) {
  await client.request('codeLens', uri);
  return milliseconds(async () => {
    await client.edit(uri, text);
    await client.diagnosticsWhen(uri);
  });
}

/** The median time of a whole process, with the peak memory and the output of its last run. */
export async function timeProcess(runs, program, ...parameters) {
  const last = { megabytes: 0, output: '' };
  const once = async () => {
    const child = spawn(program, parameters, { stdio: ['ignore', 'pipe', 'ignore'] });
    last.output = '';
    child.stdout.on('data', (text) => (last.output += text));
    const sampler = setInterval(() => {
      try {
        last.megabytes = megabytes(child.pid);
      } catch {
        // It has just ended.
      }
    }, 25);
    await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
    clearInterval(sampler);
  };
  return { milliseconds: await medianOf(runs, () => milliseconds(once)), ...last };
}
