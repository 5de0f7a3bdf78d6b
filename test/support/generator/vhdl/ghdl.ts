/** Compiles and simulates many texts in few runs of GHDL, and tells which of them is at fault when a run fails. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Job, Outcome, Trace } from '../design';
import { benchText, type Instance, PROBING_PACKAGE, readTraces } from './bench';

/** The first two are what `std_logic_unsigned` needs. */
const OPTIONS = ['-fsynopsys', '-fexplicit', '-fno-caret-diagnostics', '-Wno-hide', '-Wno-binding'];

/** When GHDL itself crashes it repeats its command line, which names every file. */
const IRRELEVANT = /^trace |:warning:|--std=/;

/** A job as a file whose design units have names of their own. */
interface Unit {
  readonly job: Job;
  readonly name: string;
  readonly instances: readonly Instance[];
  outcome?: Outcome;
}

export function simulate(jobs: readonly Job[]): Outcome[] {
  const folder = mkdtempSync(join(tmpdir(), 'fsm-lens-generated-'));
  try {
    writeFileSync(join(folder, 'probing.vhd'), PROBING_PACKAGE);
    const units = jobs.map((job, index) => writeUnit(folder, job, `job${index}`));
    for (const standard of new Set(jobs.map((job) => job.standard))) {
      const written = units.filter(({ job }) => job.standard === standard);
      compile(folder, standard, written);
    }
    const runnable = units.filter(({ outcome, instances }) => !outcome && instances.length > 0);
    run(folder, runnable);
    return units.map(({ outcome }) => outcome ?? { traces: [] });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function writeUnit(folder: string, job: Job, name: string): Unit {
  const { text, runs, probeCount = 0 } = job;
  // All instances of a design would drive the same signal of a package, so each run then gets a copy of the text.
  const hasPackageSignal = /\bpackage \w+ is\b((?!\bend package\b).)*\bsignal \w+ :/is.test(text);
  const suffixes = runs.map((_, index) => (hasPackageSignal ? `${name}_${index}` : name));
  const copies = [...new Set(runs.length > 0 ? suffixes : [name])].map((suffix) => withUnitSuffix(text, suffix));
  writeFileSync(join(folder, `${name}.vhd`), copies.join('\n'));
  // Left to itself, GHDL would take the first of two architectures in a file.
  const architecture = [...text.matchAll(/\barchitecture (\w+) of dut\b/gi)].at(-1)?.[1];
  const instances = runs.map((run, index) => ({
    label: `${name}_run${index}`,
    entity: `dut_${suffixes[index]}(${architecture})`,
    run,
    probeCount,
  }));
  return { job, name, instances };
}

function withUnitSuffix(text: string, suffix: string): string {
  const names = [...text.matchAll(/\b(?:entity|package) (\w+) is\b/gi)].map(([, name]) => name);
  return text.replace(new RegExp(`\\b(${names.join('|')})\\b`, 'gi'), `$1_${suffix}`);
}

function ghdl(folder: string, command: string, standard: string, units: readonly Unit[], ...rest: string[]) {
  const files = units.map(({ name }) => `${name}.vhd`);
  const { status, stdout, stderr, error } = spawnSync(
    'ghdl',
    [command, `--std=${standard}`, ...OPTIONS, 'probing.vhd', ...files, ...rest],
    { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 120_000 },
  );
  // A run that does not end is the fault of a design. Any other error means that GHDL could not be started.
  if (error && !error.message.includes('ETIMEDOUT')) throw error;
  const complaints = `${stderr}\n${stdout}`.split('\n').filter((line) => line && !IRRELEVANT.test(line));
  return { hasPassed: status === 0, stdout, complaints };
}

/** The unit that GHDL names first. Later lines can name others that have nothing to do with the error. */
function suspectIn(complaints: readonly string[], units: readonly Unit[]): Unit | undefined {
  const named = /\b(job\d+)(\.vhd|_run)/.exec(complaints.join('\n'))?.[1];
  return units.find(({ name }) => name === named);
}

function halves(units: readonly Unit[]): Unit[][] {
  return [units.slice(0, units.length >> 1), units.slice(units.length >> 1)];
}

/** GHDL stops at the first file with an error, so the files before it are sound and those after it are tried again. */
function compile(folder: string, standard: string, units: readonly Unit[]): void {
  if (units.length === 0) return;
  const { hasPassed, complaints } = ghdl(folder, '-s', standard, units);
  if (hasPassed) return;
  const culprit = units.length === 1 ? units[0] : suspectIn(complaints, units);
  if (!culprit) return halves(units).forEach((half) => compile(folder, standard, half));
  culprit.outcome = { fault: 'does not compile', message: `as VHDL-${standard}, ${firstOf(complaints)}` };
  compile(folder, standard, units.slice(units.indexOf(culprit) + 1));
}

/** Everything is simulated as VHDL-2008. A text is only blamed for a run in which it was alone. */
function run(folder: string, units: readonly Unit[]): void {
  if (units.length === 0) return;
  writeFileSync(join(folder, 'bench.vhd'), benchText(units.flatMap(({ instances }) => instances)));
  const { stdout, complaints } = ghdl(folder, '-c', '08', units, 'bench.vhd', '-r', 'bench', '--ieee-asserts=disable');
  const traces = readTraces(stdout);
  if (units.every(({ instances }) => instances.every(({ label }) => traces.has(label)))) {
    for (const unit of units) unit.outcome = { traces: unit.instances.map(({ label }) => traces.get(label) as Trace) };
  } else if (units.length === 1) {
    units[0].outcome = { fault: 'stops in simulation', message: firstOf(complaints) };
  } else {
    const suspect = suspectIn(complaints, units);
    const groups = suspect ? [[suspect], units.filter((unit) => unit !== suspect)] : halves(units);
    for (const group of groups) run(folder, group);
  }
}

function firstOf(complaints: readonly string[]): string {
  return (complaints[0] ?? 'GHDL gave no reason')
    .replace(/^\S*ghdl\S*:error: /, '')
    .replace(/\bjob\d+\.vhd:/g, 'line ')
    .replace(/_job\d+(_\d)?/g, '');
}
