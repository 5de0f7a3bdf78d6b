import type { Command } from 'commander';
import { MAX_ENUMERATED_STATES, stateGraph } from '../../analysis/circuit/state-graph';
import { verifyCircuit } from '../../analysis/circuit/verify';
import { verifyMachine } from '../../analysis/verify-machines';
import type { InspectedCircuit, InspectedMachine } from '../../features/inspection';
import { Budget } from '../../logic/budget';
import { hasChoices } from '../../model/machine';
import { specificationCircuit } from '../../synthesis/machine-circuit';
import { type CommonOptions, defineCommand, EXIT, finish } from '../command';
import { chooseDesign } from '../designs';
import { describeCounterexample, describeDifference, type Description } from '../difference-report';
import { openSoundFile } from '../files';

type Design = InspectedMachine | InspectedCircuit;

export function addVerify(program: Command): void {
  defineCommand(program, 'verify <a> <b>', 'check that B behaves as A from the start, wherever A is specified').action(
    verify,
  );
}

function compare(first: Design, second: Design, budget: Budget): Description | undefined {
  const machines = [first, second].flatMap((design) => ('machine' in design ? design.machine : []));
  // A circuit cannot leave a choice of next states open, so beside such a table its states are enumerated.
  if (machines.length === 2 || machines.some(hasChoices)) {
    const [a, b] = [first, second].map((design) =>
      'machine' in design ? design.machine : stateGraph(design.circuit, MAX_ENUMERATED_STATES, budget),
    );
    const difference = verifyMachine(a, b);
    return difference && describeDifference(difference, a, b);
  }
  const [a, b] = [first, second].map((design) =>
    'circuit' in design ? design.circuit : specificationCircuit(design.machine),
  );
  const counterexample = verifyCircuit(a, b, budget);
  return counterexample && describeCounterexample(counterexample);
}

function verify(firstPath: string, secondPath: string, options: CommonOptions): void {
  const budget = new Budget(options.timeout);
  const [first, second] = [firstPath, secondPath].map((path) =>
    chooseDesign(openSoundFile(path, options), options.machine),
  );
  const difference = compare(first, second, budget);
  if (!difference)
    return finish(
      { status: EXIT.success, json: { equivalent: true }, text: `${secondPath} behaves as ${firstPath}.` },
      options,
    );
  const json = { equivalent: false, counterexample: difference.json };
  finish({ status: EXIT.no, json, text: `${secondPath} differs from ${firstPath}.\n${difference.text}` }, options);
}
