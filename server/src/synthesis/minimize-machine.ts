/** State minimization of a machine with explicit states, as a change of its source. */
import { MAX_COMPATIBLE_STATES } from '../analysis/compatible-states';
import type { MachineFacts } from '../analysis/machine-facts';
import { reachableStates } from '../analysis/reachable-states';
import type { Bdd } from '../logic/bdd/manager';
import { type Budget, withinBudget } from '../logic/budget';
import { getOrAdd, range } from '../logic/collections';
import { standardCodes } from '../model/code-styles';
import { hasChoices, isComplete, type Machine, type MachineChange, type Row } from '../model/machine';
import { deriveRows, withRows } from '../model/table';
import { closedCover, type Group, impliedGroups, includes } from './closed-cover';
import { encodingCost, scoreOf } from './encoding/cost';
import { symbolicTable } from './encoding/symbolic-table';
import { planReduction } from './reduce';
import { withoutChoices } from './table-changes';

export interface Minimized {
  readonly change: MachineChange;
  /** Whether it is proved that no machine with fewer states does all that this one specifies. */
  readonly exact: boolean;
}

/** The change to the fewest states that do all that a machine specifies. */
export function minimizeMachine(facts: MachineFacts, budget: Budget): Minimized {
  const plain = planReduction(facts, { unreachable: facts.unreachable, classes: facts.classes }, budget);
  const machine = withoutChoices(facts.machine, budget);
  const { rows } = machine;
  const { reachable } = reachableStates(machine);
  const isSettled = !hasChoices(facts.machine);
  if (!rows || (isComplete(machine, reachable) && isSettled))
    return { change: plain, exact: rows !== undefined || facts.classes.length < 2 };
  const cover =
    reachable.length <= MAX_COMPATIBLE_STATES
      ? withinBudget(() => closedCover(machine, reachable, budget.share(0.8)))
      : undefined;
  if (!cover || cover.groups.length >= facts.classes.length)
    return { change: plain, exact: isSettled && cover?.exact === true };
  return { change: changeFor(machine, cover.groups, budget), exact: isSettled && cover.exact };
}

/** Each group becomes a state, named after one of its members where that name is free. */
function changeFor(machine: Machine, groups: readonly Group[], budget: Budget): MachineChange {
  const [start] = machine.starts;
  const free = new Set(range(machine.states.length));
  const first = groups.find((group) => group.includes(start));
  const nameOf = new Map<Group, number>();
  for (const group of groups.toSorted((a, b) => Number(b === first) - Number(a === first) || a.length - b.length)) {
    const name =
      group === first
        ? start
        : (group.find((state) => free.has(state)) ??
          [...free].find((state) => !groups.some((other) => !nameOf.has(other) && other[0] === state)) ??
          [...free][0]);
    nameOf.set(group, name);
    free.delete(name);
  }
  const options = new Map<string, number[]>();
  const picks = new Map<string, number>();
  const target = (to: Group): number[] => {
    const own = getOrAdd(options, to.join(), () =>
      [...nameOf].filter(([group]) => includes(group, to)).map(([, name]) => name),
    );
    return to.length === 0 ? [] : [own[picks.get(to.join()) ?? 0]];
  };
  const alone = new Map(groups.filter((group) => group.length === 1).map((group) => [group[0], nameOf.get(group)]));
  const merged = groups
    .filter((group) => group.length > 1)
    .map((group) => ({ group, rows: mergedRows(machine, group) }));
  const makeRows = (): Row[] => [
    ...(machine.rows ?? [])
      .filter(({ from }) => from === undefined || alone.has(from))
      .map((row) => ({ ...row, from: row.from === undefined ? undefined : alone.get(row.from), to: target(row.to) })),
    ...merged.flatMap(({ group, rows }) =>
      rows.map((row) => ({ ...row, from: nameOf.get(group), to: target(row.to) })),
    ),
  ];

  const kept = [...nameOf.values()];
  const binary = standardCodes('binary', kept.length);
  const sizeOf = (rows: readonly Row[]): number => {
    const table = symbolicTable(withRows(machine, rows));
    const codes = machine.states.map((_, state) => binary[kept.indexOf(state)] ?? binary[0]);
    return scoreOf(
      encodingCost({ ...table, rows: table.rows.filter(({ from }) => kept.includes(from ?? -1)) }, codes, budget),
      'terms',
    );
  };
  let rows = makeRows();
  withinBudget(() => {
    let size = sizeOf(rows);
    for (const [key, own] of options) {
      const isUnspecified = key === '';
      if (isUnspecified) continue;
      for (const option of range(own.length).slice(1)) {
        const before = picks.get(key) ?? 0;
        picks.set(key, option);
        const trial = makeRows();
        const trialSize = sizeOf(trial);
        if (trialSize < size) [rows, size] = [trial, trialSize];
        else picks.set(key, before);
      }
    }
  });
  return { rows, remove: free };
}

/** The rows of a state that does what all of a group do. Their next states are the implied groups. */
function mergedRows(machine: Machine, group: Group): Row[] {
  const { bdd, states } = machine;
  const union = (side: 'on' | 'off'): Bdd[] =>
    machine.outputs.map((_, output) => bdd.any(group.map((state) => states[state][side][output])));
  const span = machine.rows?.find(({ from }) => from !== undefined && group.includes(from))?.span ?? machine.span;
  return deriveRows(machine, group[0], { on: union('on'), off: union('off'), span }, impliedGroups(machine, group));
}
