import type { Command } from 'commander';
import { repair, type RepairOptions } from '../../features/comparison/repair';
import {
  action,
  defineCommand,
  EXIT,
  nameList,
  type Outcome,
  type OutputOptions,
  pairList,
  withOutputOptions,
} from '../command';
import { chooseCircuit } from '../designs';
import { asBlif, rewriteOutcome, naming, openSoundFile } from '../files';

export function addRepair(program: Command): void {
  withOutputOptions(
    defineCommand(program, 'repair <circuit> <spec>', 'add the logic that makes a circuit meet a specification'),
  )
    .option('--at <places>', 'inputs, outputs and nets, separated by commas (default: inputs,outputs)', nameList)
    .option('--map <port=port,...>', "pair ports of the circuit with the specification's", pairList)
    .action(action(run));
}

function run(path: string, specPath: string, options: OutputOptions & RepairOptions): Outcome {
  const opened = openSoundFile(path, options);
  const spec = chooseCircuit(openSoundFile(specPath, options), undefined).circuit;
  const target = chooseCircuit(opened, options.machine);
  const result = repair(opened, target, spec, options);
  if ('input' in result) {
    const counterexample = { inputNames: spec.inputs, input: result.input, outputs: result.outputs };
    return { status: EXIT.no, json: { repaired: false, counterexample }, text: result.summary };
  }
  const { text, isNewFile, literals, patched, summary } = result;
  return rewriteOutcome(isNewFile ? asBlif(opened, options) : opened, naming(opened, options, target), text, {
    status: EXIT.success,
    json: { repaired: true, literals, patched },
    text: summary,
  });
}
