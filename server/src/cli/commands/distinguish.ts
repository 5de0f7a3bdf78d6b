import type { Command } from 'commander';
import { distinguish } from '../../analysis/compare-states';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';
import { action, type CommonOptions, defineCommand, EXIT, type Outcome } from '../command';
import { chooseMachine } from '../designs';
import { describeDifference } from '../difference-report';
import { openSoundFile } from '../files';

export function addDistinguish(program: Command): void {
  defineCommand(
    program,
    'distinguish <file> <state> <other>',
    'find a shortest input sequence that tells two states apart',
  ).action(action(run));
}

function run(path: string, firstName: string, secondName: string, options: CommonOptions): Outcome {
  const { machine } = chooseMachine(openSoundFile(path, options), options.machine);
  const [first, second] = [firstName, secondName].map((name) => {
    const state = machine.states.findIndex((candidate) => candidate.name === name);
    if (state < 0) throw new Refusal(`${path} has no state ${quoted(name)}.`);
    return state;
  });
  const difference = distinguish(machine, first, second);
  if (!difference) {
    const text = `No input sequence tells ${firstName} from ${secondName}.`;
    return { status: EXIT.no, json: { equivalent: true }, text };
  }
  const { json, text } = describeDifference(difference, machine, machine);
  return { status: EXIT.success, json: { equivalent: false, sequence: json }, text };
}
