import type { Command } from 'commander';
import { communicationComplexity } from '../../analysis/circuit/communication';
import { counted } from '../../model/wording';
import { action, type CommonOptions, defineCommand, EXIT, nameList, type Outcome } from '../command';
import { chooseCircuit } from '../designs';
import { openSoundFile } from '../files';

interface Options extends CommonOptions {
  readonly nets: readonly string[];
}

export function addCommunication(program: Command): void {
  defineCommand(program, 'communication <file>', 'count the bits that must cross a set of nets')
    .requiredOption('--nets <names>', 'the nets, separated by commas', nameList)
    .action(action(run));
}

function run(path: string, options: Options): Outcome {
  const opened = openSoundFile(path, options);
  const { nets } = options;
  const { classes, bits } = communicationComplexity(
    chooseCircuit(opened, options.machine).circuit,
    nets,
    opened.budget,
  );
  const text = `The values of ${counted(nets.length, 'net')} fall into ${counted(classes, 'class', 'classes')}, for which ${counted(bits, 'bit')} will do.`;
  return { status: EXIT.success, json: { nets, classes: `${classes}`, bits }, text };
}
