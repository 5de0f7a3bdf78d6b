import type { Command } from 'commander';
import { onCommonSteps } from '../../analysis/circuit/clocking';
import { MAX_ENUMERATED_STATES, stateGraph } from '../../analysis/circuit/state-graph';
import { verifyCircuit } from '../../analysis/circuit/verify';
import { verifyMachine } from '../../analysis/verify-machines';
import type { Inspection } from '../../features/document/inspection';
import { Budget } from '../../logic/budget';
import { isTransparent } from '../../model/circuit';
import { hasChoices } from '../../model/machine';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';
import { specificationCircuit } from '../../synthesis/machine-circuit';
import { action, type CommonOptions, defineCommand, EXIT, type Outcome } from '../command';
import { type Candidate, chooseAnyDesign, modelOf, reasonText } from '../designs';
import { describeCounterexample, describeDifference, type Description } from '../difference-report';
import { openSoundFile } from '../files';

export function addVerify(program: Command): void {
  defineCommand(program, 'verify <a> <b>', 'check that B behaves as A from the start, wherever A is specified').action(
    action(verify),
  );
}

function compare(first: Candidate, second: Candidate, budget: Budget): Description | undefined {
  const machines = [first, second].flatMap((design) => ('machine' in design ? design.machine : []));
  const [transparent] = [first, second].flatMap((design) =>
    'circuit' in design && isTransparent(design.circuit) ? design.circuit : [],
  );
  if (transparent && machines.length > 0)
    throw new Refusal(
      `The latches of ${quoted(transparent.name)} are transparent, so it has no cycles to compare with a state machine's.`,
    );
  // A circuit cannot leave a choice of next or start states open, so beside such a table its states are enumerated.
  if (
    machines.length === 2 ||
    machines.some((machine) => hasChoices(machine) || (machine.rows && machine.starts.length > 1))
  ) {
    const [a, b] = [first, second].map((design) =>
      'machine' in design ? design.machine : stateGraph(design.circuit, MAX_ENUMERATED_STATES, budget),
    );
    const difference = verifyMachine(a, b);
    return difference && describeDifference(difference, a, b);
  }
  const [a, b] = [first, second].map((design) =>
    'circuit' in design ? design.circuit : specificationCircuit(design.machine),
  );
  // A table has no clock, and takes a step whenever the circuit does.
  const [ours, theirs] = machines.length > 0 ? [a, b] : onCommonSteps(a, b);
  const counterexample = verifyCircuit(ours, theirs, budget);
  return counterexample && describeCounterexample(counterexample);
}

function offersChoice({ design, machines }: Inspection): boolean {
  return Math.max(machines.length, design.scopes?.length ?? 0) > 1;
}

/** The design of a file. Where only the other file has several, `--machine` is meant for that one. */
function designOf(opened: Inspection, other: Inspection, name: string | undefined): Candidate {
  const design = chooseAnyDesign(opened, offersChoice(other) && !offersChoice(opened) ? undefined : name);
  const model = modelOf(opened, design);
  if ('machine' in design && model?.hasUnanalysedLogic)
    throw new Refusal(
      `The table in ${opened.file.path} cannot vouch for the logic beside it.${reasonText(opened, model)}`,
    );
  return design;
}

function verify(firstPath: string, secondPath: string, options: CommonOptions): Outcome {
  const budget = new Budget(options.timeout);
  const [first, second] = [firstPath, secondPath].map((path) => openSoundFile(path, options));
  const difference = compare(
    designOf(first, second, options.machine),
    designOf(second, first, options.machine),
    budget,
  );
  if (!difference)
    return { status: EXIT.success, json: { equivalent: true }, text: `${secondPath} behaves as ${firstPath}.` };
  const json = { equivalent: false, counterexample: difference.json };
  return { status: EXIT.no, json, text: `${secondPath} differs from ${firstPath}.\n${difference.text}` };
}
