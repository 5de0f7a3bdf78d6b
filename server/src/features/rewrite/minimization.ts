/** The `minimize` command, for machines and for circuits, with the cost before and after. */
import type { Machine } from '../../model/machine';
import { Refusal } from '../../model/refusal';
import { counted } from '../../model/wording';
import { circuitSize } from '../../synthesis/circuit-size';
import type { EncodingCost } from '../../synthesis/encoding/cost';
import { encode } from '../../synthesis/encoding/encode';
import { symbolicTable } from '../../synthesis/encoding/symbolic-table';
import { minimizeCircuit } from '../../synthesis/minimize-circuit';
import { minimizeMachine } from '../../synthesis/minimize-machine';
import { attempt, checkedRewrite, requireSoundSource } from './checked-rewrite';
import { checkedCircuitRewrite } from './circuit-rewrite';
import { circuitText, costText } from '../wording/cost-text';
import { type InspectedCircuit, type InspectedMachine, type Inspection, readDesign } from '../document/inspection';
import type { Proposals } from './proposal';

export interface Minimization {
  /** The checked new text of the file. */
  readonly text: string;
  /** What there is before and after, in words. */
  readonly before: string;
  readonly after: string;
  readonly exact: boolean;
  readonly figures: object;
}

const QUICK_EFFORT = 0.05;

/** Fewer states can take more logic, so both machines are costed, each with codes from a short search. */
export function minimizeStates(inspection: Inspection, target: InspectedMachine | InspectedCircuit): Minimization {
  if ('circuit' in target) return minimizeLatches(inspection, target);
  const { budget, file } = inspection;
  requireSoundSource(inspection.design, target.machine);
  const { change, exact } = minimizeMachine(target, budget.share(0.6));
  const isChanged = (change.remove?.size ?? 0) + (change.merge?.size ?? 0) > 0;
  const text = isChanged ? checkedRewrite(inspection, target, change) : file.text;
  const smaller = readDesign({ ...file, text }, inspection).machines.at(target.index)?.machine;
  const costOf = (machine: Machine | undefined): EncodingCost | undefined => {
    const encoding =
      machine &&
      attempt(() => encode(symbolicTable(machine), { method: 'optimized', effort: QUICK_EFFORT }, budget.share(0.3)));
    return encoding && 'codes' in encoding ? encoding.cost : undefined;
  };
  const [statesBefore, states] = [
    target.machine.states.length,
    smaller?.name === target.machine.name ? smaller.states.length : 1,
  ];
  const costBefore = costOf(target.machine);
  const cost = isChanged ? costOf(states > 1 || smaller?.rows ? smaller : undefined) : costBefore;
  const describe = (count: number, own: EncodingCost | undefined): string =>
    `${counted(count, 'state')}${own ? `: ${costText(own)}` : ''}`;
  const measures = (own: EncodingCost | undefined): object | null =>
    own ? { flipFlops: own.flipFlops, terms: own.terms, literals: own.literals, area: own.area } : null;
  return {
    text,
    exact,
    before: describe(statesBefore, costBefore),
    after: describe(states, cost),
    figures: { statesBefore, states, costBefore: measures(costBefore), cost: measures(cost) },
  };
}

function minimizeLatches(inspection: Inspection, target: InspectedCircuit): Minimization {
  const smaller = minimizeCircuit(target, inspection.budget);
  const [statesBefore, states] = [target.reachability().count, target.equivalence().reachableClasses ?? 0n];
  const [latchesBefore, latches] = [target.circuit, smaller].map((circuit) => circuit.latches.length);
  const [before, after] = [[statesBefore, target.circuit] as const, [states, smaller] as const].map(
    ([count, circuit]) => `${counted(count, 'reachable state')}: ${circuitText(circuitSize(circuit))}`,
  );
  const figures = { statesBefore: `${statesBefore}`, states: `${states}`, latchesBefore, latches };
  return { text: checkedCircuitRewrite(inspection, target, smaller), before, after, exact: true, figures };
}

export function exactnessText(exact: boolean): string {
  return exact ? 'It is proved that no fewer states will do.' : 'This is the best that was found; fewer states may do.';
}

export function proposeMinimization(inspection: Inspection, index: number): Proposals {
  const target = inspection.machines.find((machine) => machine.index === index) ?? inspection.circuits.at(index);
  if (!target) throw new Refusal('There is no state machine or circuit here that could be analysed.');
  const { text, before, after, exact } = minimizeStates(inspection, target);
  if (text === inspection.file.text) throw new Refusal(`No state can be saved. ${exactnessText(exact)}`);
  return {
    current: `Now ${before}`,
    entries: [{ label: 'Minimize', description: after, detail: exactnessText(exact), outcome: text }],
  };
}
