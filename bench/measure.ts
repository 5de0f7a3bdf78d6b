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

/** The time from an edit to the diagnostics of the new version. */
export function editToDiagnostics(client, uri, text) {
  return milliseconds(async () => {
    await client.change(uri, text);
    await client.diagnosticsWhen(uri);
  });
}
