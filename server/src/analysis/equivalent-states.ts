import type { Bdd } from '../logic/bdd/manager';
import { groupBy } from '../logic/collections';
import type { Machine } from '../model/machine';

/**
 * The classes of equivalent states among `states`, which must be closed under the arcs. Classes and their members
 * come in the order of the states.
 *
 * Partition refinement: states start together if their outputs are the same functions of the inputs, and are split
 * until, for every class, the members of a class go there under the same function. Functions are canonical, so no
 * input vector is enumerated. As in Hopcroft's algorithm the largest part of a split keeps its number, and only the
 * predecessors of the other parts are looked at again.
 */
export function equivalenceClasses(machine: Machine, states: readonly number[]): number[][] {
  const { bdd } = machine;
  const predecessors = machine.states.map(() => new Set<number>());
  for (const from of states) {
    for (const arc of machine.states[from].arcs) predecessors[arc.to].add(from);
  }
  const classOf = new Int32Array(machine.states.length);
  const classes: Set<number>[] = [];
  const addClass = (members: Iterable<number>): void => {
    const added = new Set(members);
    for (const state of added) classOf[state] = classes.length;
    classes.push(added);
  };
  const outputSignature = (state: number): string => {
    const { on, off, uncertain } = machine.states[state];
    return uncertain ? `only ${state}` : `${on.join()}/${off.join()}`;
  };
  const arcSignature = (state: number): string => {
    const guards = new Map<number, Bdd>();
    for (const { to, guard } of machine.states[state].arcs) {
      guards.set(classOf[to], bdd.or(guards.get(classOf[to]) ?? guard, guard));
    }
    return [...guards].sort((a, b) => a[0] - b[0]).join(' ');
  };

  for (const members of machine.register?.alikeInEffects(states) ?? groupBy(states, outputSignature).values())
    addClass(members);
  for (let stale = new Set(states); stale.size > 0;) {
    bdd.budget.check();
    const splits = [...groupBy(stale, (state) => classOf[state])].map(([index, members]) => ({
      rest: classes[index],
      parts: [...groupBy(members, arcSignature).values()].sort((a, b) => a.length - b.length),
    }));
    stale = new Set();
    for (const { rest, parts } of splits) {
      // A stale member now leads to a new class and the others do not, so the others form one more part.
      for (const state of parts.flat()) rest.delete(state);
      const largest = parts[parts.length - 1];
      if (largest.length > rest.size) {
        parts[parts.length - 1] = [...rest];
        rest.clear();
        for (const state of largest) rest.add(state);
      }
      for (const part of parts.filter((members) => members.length > 0)) {
        addClass(part);
        for (const state of part) for (const from of predecessors[state]) stale.add(from);
      }
    }
  }
  return [...groupBy(states, (state) => classOf[state]).values()];
}
