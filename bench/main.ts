/** Runs the benchmarks that the arguments name, or all of them. */
import { readdirSync } from 'node:fs';

async function main() {
  const all = readdirSync(__dirname)
    .map((file) => file.replace('.ts', ''))
    .filter((name) => !['main', 'measure', 'support'].includes(name));
  const chosen = process.argv.slice(2);
  for (const name of chosen.length > 0 ? chosen : all) {
    if (!all.includes(name)) throw new Error(`The benchmarks are: ${all.join(', ')}.`);
    console.log(name);
    await (await import(`./${name}.ts`)).run();
  }
}

// An editor that a benchmark started is stopped on exit.
void main().then(() => process.exit());
