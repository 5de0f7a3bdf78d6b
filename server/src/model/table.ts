/** Converts between the two views of a machine: the rows of a table, and the guards and outputs of each state. */
import { fromCube, sumOfProducts } from '../logic/bdd/cubes';
import { type Bdd, type BddManager, FALSE, not } from '../logic/bdd/manager';
import { getOrAdd, groupBy, range, unique } from '../logic/collections';
import { type Arc, type Machine, type Row, type State, successors } from './machine';

export type Behaviour = Pick<State, 'arcs' | 'on' | 'off' | 'uncertain'>;

/** For each state, the rows that apply to it, in their order. */
export function rowsByState(rows: readonly Row[], stateCount: number): Row[][] {
  const groups = groupBy(rows, (row) => row.from);
  const everywhere = groups.get(undefined) ?? [];
  return range(stateCount).map((state) =>
    [...(groups.get(state) ?? []), ...everywhere].sort((a, b) => a.span.start - b.span.start),
  );
}

/** What the rows of one state say together. Overlapping rows combine; if they contradict, the state is uncertain. */
export function combineRows(bdd: BddManager, rows: readonly Row[], outputCount: number): Behaviour {
  const on = new Array<Bdd>(outputCount).fill(FALSE);
  const off = new Array<Bdd>(outputCount).fill(FALSE);
  const guards = rows.map((row) => fromCube(bdd, row.inputs));
  const guardOfChoice = new Map<string, { to: readonly number[]; guard: Bdd }>();
  rows.forEach(({ outputs, to }, index) => {
    bdd.budget.check();
    for (let output = 0; output < outputCount; output++) {
      if (outputs[output] === '1') on[output] = bdd.or(on[output], guards[index]);
      if (outputs[output] === '0') off[output] = bdd.or(off[output], guards[index]);
    }
    if (to.length === 0) return;
    const choice = getOrAdd(guardOfChoice, to.join(), () => ({ to, guard: FALSE }));
    choice.guard = bdd.or(choice.guard, guards[index]);
  });
  const written = rows.flatMap(({ to, span }, index) => to.map((next) => ({ guard: guards[index], to: next, span })));
  const agreed = agreedArcs(bdd, written, [...guardOfChoice.values()]);
  const outputsClash = on.some((ones, output) => bdd.intersects(ones, off[output]));
  return { arcs: agreed ?? written, on, off, uncertain: outputsClash || !agreed };
}

/** The arcs that every overlapping row allows, or `undefined` if under some input the rows allow none. */
function agreedArcs(
  bdd: BddManager,
  written: readonly Arc[],
  choices: readonly { to: readonly number[]; guard: Bdd }[],
): readonly Arc[] | undefined {
  let specified = FALSE;
  let overlap = FALSE;
  for (const { guard } of choices) {
    overlap = bdd.or(overlap, bdd.and(specified, guard));
    specified = bdd.or(specified, guard);
  }
  if (overlap === FALSE) return written;
  const arcs = written.flatMap((arc) => {
    const ruledOut = bdd.any(choices.filter(({ to }) => !to.includes(arc.to)).map(({ guard }) => guard));
    const guard = bdd.and(arc.guard, not(ruledOut));
    return guard === FALSE ? [] : [{ ...arc, guard }];
  });
  return bdd.any(arcs.map((arc) => arc.guard)) === specified ? arcs : undefined;
}

/** The machine as a table: the user's own rows if there are any, and otherwise rows derived from its guards. */
export function tableOf(machine: Machine): readonly Row[] {
  return machine.rows ?? range(machine.states.length).flatMap((state) => deriveRows(machine, state));
}

const MAX_REGIONS = 64;

/**
 * Rows for one state. Its inputs are split into regions with one next state and one output vector. Where the outputs
 * would split them too finely, each further output gets rows of its own, which overlap the others.
 */
export function deriveRows(
  machine: Machine,
  from: number,
  { on, off, span }: Pick<State, 'on' | 'off' | 'span'> = machine.states[from],
  byNextState = nextStateRegions(machine, from),
): Row[] {
  const { bdd } = machine;
  const unspecified = '-'.repeat(on.length);
  const withOutput = (outputs: string, output: number, value: string): string =>
    outputs.slice(0, output) + value + outputs.slice(output + 1);
  let regions = byNextState.map((region) => ({ ...region, outputs: unspecified }));
  const separate: typeof regions = [];
  for (const output of range(on.length)) {
    bdd.budget.check();
    const cases = { 1: on[output], 0: off[output], '-': not(bdd.or(on[output], off[output])) };
    const split = (parts: typeof regions): typeof regions =>
      parts
        .flatMap(({ guard, to, outputs }) =>
          Object.entries(cases).map(([value, when]) => ({
            guard: bdd.and(guard, when),
            to,
            outputs: withOutput(outputs, output, value),
          })),
        )
        .filter(({ guard }) => guard !== FALSE);
    const finer = split(regions);
    if (finer.length <= Math.max(MAX_REGIONS, regions.length)) regions = finer;
    else separate.push(...split([{ guard: not(FALSE), to: [], outputs: unspecified }]));
  }
  return [...regions, ...separate]
    .filter(({ to, outputs }) => to.length > 0 || outputs !== unspecified)
    .flatMap(({ guard, to, outputs }) =>
      sumOfProducts(bdd, guard, guard, machine.inputs.length).map((inputs) => ({ inputs, from, to, outputs, span })),
    );
}

/** Splits all inputs by the set of next states that they allow from a state; the empty set is "unspecified". */
export function nextStateRegions(machine: Machine, state: number): { guard: Bdd; to: readonly number[] }[] {
  const { bdd } = machine;
  let regions: { guard: Bdd; to: readonly number[] }[] = [];
  let covered = FALSE;
  for (const [next, guard] of successors(machine, state)) {
    if (bdd.intersects(guard, covered)) {
      regions = regions.flatMap((region) => [
        { guard: bdd.and(region.guard, not(guard)), to: region.to },
        { guard: bdd.and(region.guard, guard), to: unique([...region.to, next]) },
      ]);
    }
    regions.push({ guard: bdd.and(guard, not(covered)), to: [next] });
    regions = regions.filter((region) => region.guard !== FALSE);
    covered = bdd.or(covered, guard);
  }
  return not(covered) === FALSE ? regions : [...regions, { guard: not(covered), to: [] }];
}

/** A machine with the same states and other rows. */
export function withRows(machine: Machine, rows: readonly Row[]): Machine {
  const own = rowsByState(rows, machine.states.length);
  return {
    ...machine,
    rows,
    states: machine.states.map((state, index) => ({
      ...state,
      ...combineRows(machine.bdd, own[index], machine.outputs.length),
    })),
  };
}
