import type { Command } from 'commander';
import { verifyCircuit } from '../../analysis/circuit/verify';
import { verifyMachine } from '../../analysis/verify-machines';
import type { InspectedCircuit, InspectedMachine } from '../../features/inspection';
import { Budget } from '../../logic/budget';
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
  if ('machine' in first && 'machine' in second) {
    const difference = verifyMachine(first.machine, second.machine);
    return difference && describeDifference(difference, first.machine, second.machine);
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
