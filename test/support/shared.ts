import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './designs';

/** The public benchmarks are not part of the project. They are looked for beside it, or where FSM_LENS_SHARED says. */
export const SHARED = process.env.FSM_LENS_SHARED ?? join(ROOT, '../shared');
if (!existsSync(join(SHARED, 'benchmarks')))
  throw new Error(`There are no benchmarks in ${SHARED}: set FSM_LENS_SHARED. See "Tests" in docs/architecture.md.`);

export function benchmarkPath(name) {
  return join(SHARED, 'benchmarks', name);
}

export function benchmark(name) {
  return readFileSync(benchmarkPath(name), 'utf8');
}

export const KISS_ANSWERS = JSON.parse(benchmark('kiss2-answers.json'));
export const PEER_ENCODINGS = JSON.parse(benchmark('peer-encodings.json'));
export const NETLIST_ANSWERS = JSON.parse(benchmark('netlist-answers.json'));

/** The netlists with known answers, as BLIF and where there is one as bench. */
export const NETLIST_FILES = Object.keys(NETLIST_ANSWERS)
  .flatMap((name) => ['blif', 'bench'].map((extension) => ({ name, file: `netlists/${name}.${extension}` })))
  .filter(({ file }) => existsSync(benchmarkPath(file)));

export const OPTIMIZED_CIRCUITS = 's298 s344 s382 s386 s400 s444 s510 s526 s641 s713 s820 s832'.split(' ');
