import { FALSE, not } from '../../../logic/bdd/manager';
import { range, unique } from '../../../logic/collections';
import type { Counterpart } from '../../../model/design';
import { isDropped, type Machine, type MachineChange } from '../../../model/machine';
import { leftmostOf } from '../semantics/default-values';
import { type Cell, numberOf, type Term } from '../semantics/term';
import { isVector } from '../semantics/types';
import { arcsFrom, type Observable, outputsOf } from './behaviour';
import { Blaster } from './blaster';
import { observablesOf } from './interface';
import { powerUpOf, startsUndefined } from './power-up';
import { findControl } from './resets';
import { stateSources, subjectSpan } from './state-sources';
import { makeSubject, type Subject } from './subject';

/** The value of each state that stays, before and after a change, and the cells that hold such values. */
export interface Recoding {
  readonly before: readonly Term[];
  readonly after: readonly Term[];
  readonly carriers: ReadonlySet<Cell>;
}

export function recodingOf(
  before: Subject,
  after: Subject,
  change: MachineChange,
  carriers: ReadonlySet<Cell>,
): Recoding {
  const kept = range(before.values.length).filter((state) => !isDropped(change, state));
  const numberAfter = (state: number, position: number): bigint => {
    if (after.type.kind === 'enum') return BigInt(position);
    return change.codes ? BigInt(`0b${change.codes[state]}`) : (numberOf(before.values[state]) ?? 0n);
  };
  return {
    before: kept.map((state) => before.values[state]),
    after: kept.map((state, position) => after.netlist.run.terms.constant(after.type, numberAfter(state, position))),
    carriers,
  };
}

/** The lowest value of `integer`, with which an object of that type powers up. */
const INTEGER_LEFT = -(2 ** 31);

/**
 * One side of a comparison. Another register that holds states, such as a delayed copy, is compared by which state it
 * holds and not by its bits: both sides read it through the variables of the old design, and show one output a state.
 * A power-up value that is no state is one more state here.
 */
function sideOf(
  original: Subject,
  values: readonly Term[],
  recoding: Recoding,
): { subject: Subject; observables: Observable[] } {
  const { netlist, cell, type } = original;
  const { terms } = netlist.run;
  const carriers = new Map(
    [...recoding.carriers].filter(({ key }) => key !== cell.key).map((other) => [other.key, other]),
  );
  const asOwnValue = (old: Cell): Term =>
    values.reduceRight((rest, value, state) => {
      const was = terms.constant(old.type, numberOf(recoding.before[state]) ?? 0n);
      return terms.ite(terms.equal(terms.cell(old), was), value, rest);
    });
  const abstracted = terms.rewriter((term) => {
    const old = term.cell && carriers.get(term.cell.key);
    return old && asOwnValue(old);
  });
  const isShared = [...netlist.users.keys()].some((term) => term.cell && carriers.has(term.cell.key));
  const abstract = isShared ? abstracted : (term: Term): Term => term;
  const observables = observablesOf(original).flatMap(({ name, value, cell: shown }): Observable[] => {
    if (!shown || !carriers.has(shown.key) || netlist.ports.includes(shown))
      return [{ name, value: abstract(value), cell: shown }];
    return values.map((state, index) => ({
      name: `${name} = state ${index}`,
      value: terms.equal(abstracted(value), state),
    }));
  });
  const hasKnownBits = !cell.initial && type.kind !== 'enum' && !startsUndefined(type);
  const leftmost = hasKnownBits
    ? [terms.constant(type, BigInt(isVector(type) ? 0 : (leftmostOf(type) ?? INTEGER_LEFT)))]
    : [];
  const next = original.next && abstract(original.next);
  return {
    subject: makeSubject(netlist, cell, next, [...original.values, ...leftmost], original.assumed),
    observables,
  };
}

/**
 * A subject before and after a rewrite, as two machines over the same variables with the same outputs. These are all
 * observables that depend on the subject or whose term has changed; the others are the same by their digests. Resets
 * and clock edges stay inputs, so they are compared too.
 */
export function comparable(
  originals: readonly [Subject, Subject],
  recoding: Recoding,
  blaster: Blaster,
  isStateRegister: boolean,
): Counterpart {
  const { bdd, variables } = blaster;
  const sides = originals.map((original, side) => {
    const { subject, observables } = sideOf(original, side === 0 ? recoding.before : recoding.after, recoding);
    return {
      original,
      subject,
      blaster: side === 0 ? blaster : new Blaster(variables, subject.netlist.run.terms),
      observables: new Map(observables.map((observable) => [observable.name, observable])),
    };
  });
  const [before, after] = sides;
  const names = unique(sides.flatMap(({ observables }) => [...observables.keys()])).filter((name) => {
    const [old, current] = sides.map(({ observables }) => observables.get(name)?.value);
    return !old || old.digest !== current?.digest || before.subject.dependsOnIt(old);
  });
  // A register whose only assignments were dropped holds its value for ever, and an assertion that was dropped is silent.
  const standIn = (name: string): Observable[] => {
    const cell = before.observables.get(name)?.cell;
    return cell && before.subject.netlist.registers.has(cell)
      ? [{ name, cell, value: after.subject.netlist.run.terms.cell(cell) }]
      : [];
  };
  const outputs = sides.map((side) =>
    outputsOf(
      side.subject,
      side.blaster,
      names.flatMap((name) => side.observables.get(name) ?? standIn(name)),
    ),
  );
  const keys = unique(outputs.flatMap((found) => [...found.keys()]));
  const arcs = sides.map((side) =>
    side.subject.values.map((_, state) => arcsFrom(side.subject, side.blaster, state, subjectSpan(side.subject))),
  );
  const powerUps = sides.map(({ subject, blaster: own }) => (isStateRegister ? powerUpOf(subject, own) : undefined));
  const inputs = range(2 * variables.all.length).map(String);
  const [first, second] = sides.map(({ original, subject, blaster: own }, side): Machine => {
    const described = stateSources(original);
    const states = subject.values.map((_, state) => {
      const on = keys.map((key) => outputs[side].get(key)?.functions[state] ?? FALSE);
      const source = described.at(state) ?? { name: 'power-up', span: subjectSpan(subject), mentions: [] };
      return { ...source, arcs: arcs[side][state], on, off: on.map(not), uncertain: false };
    });
    const ownArcs = arcs[side].slice(0, described.length);
    const starts = isStateRegister ? findControl(original, own, ownArcs).starts : range(states.length);
    return {
      name: subject.cell.name,
      span: subjectSpan(subject),
      bdd,
      inputs,
      outputs: keys,
      namedPorts: false,
      states,
      starts,
    };
  });
  // Where both power up undefined, every test of the state is false in both.
  const isUndefined = originals.every(({ cell, type }) => !cell.initial && startsUndefined(type));
  const powerUp = sides.map(({ subject }, side) => {
    const states = powerUps[side]?.states ?? [];
    return states.length > 0 || !isStateRegister ? states : [subject.values.length - 1];
  });
  return {
    before: first,
    after: second,
    powerUp: isUndefined ? [[], []] : [powerUp[0], powerUp[1]],
    newStates: stateSources(originals[1]),
  };
}
