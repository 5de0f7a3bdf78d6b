import { FALSE, not } from '../../logic/bdd/manager';
import { range, unique } from '../../logic/collections';
import type { Counterpart } from '../../model/design';
import { isDropped, type Machine, type MachineChange } from '../../model/machine';
import { leftmostOf } from '../../languages/vhdl/semantics/default-values';
import { type Signal, numberOf, type Term } from '../term';
import { isVector } from '../types';
import { arcsFrom, type Observable, outputsOf } from './behaviour';
import { Blaster } from '../blaster';
import { observablesOf } from './interface';
import { powerUpOf, startsUndefined } from './power-up';
import { findControl } from './resets';
import { stateSources, declarationSpan } from '../../languages/vhdl/machines/state-sources';
import { makeStateVariable, type StateVariable } from './state-variable';

/** The value of each state that stays, before and after a change, and the signals that hold such values. */
export interface Recoding {
  readonly before: readonly Term[];
  readonly after: readonly Term[];
  readonly carriers: ReadonlySet<Signal>;
}

export function recodingOf(
  before: StateVariable,
  after: StateVariable,
  change: MachineChange,
  carriers: ReadonlySet<Signal>,
): Recoding {
  const kept = range(before.values.length).filter((state) => !isDropped(change, state));
  const numberAfter = (state: number, position: number): bigint => {
    if (after.type.kind === 'enum') return BigInt(position);
    return change.codes ? BigInt(`0b${change.codes[state]}`) : (numberOf(before.values[state]) ?? 0n);
  };
  return {
    before: kept.map((state) => before.values[state]),
    after: kept.map((state, position) => after.module.run.terms.constant(after.type, numberAfter(state, position))),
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
  original: StateVariable,
  values: readonly Term[],
  recoding: Recoding,
): { stateVariable: StateVariable; observables: Observable[] } {
  const { module, signal, type } = original;
  const { terms } = module.run;
  const carriers = new Map(
    [...recoding.carriers].filter(({ key }) => key !== signal.key).map((other) => [other.key, other]),
  );
  const asOwnValue = (old: Signal): Term =>
    values.reduceRight((rest, value, state) => {
      const was = terms.constant(old.type, numberOf(recoding.before[state]) ?? 0n);
      return terms.ite(terms.equal(terms.signal(old), was), value, rest);
    });
  const abstracted = terms.rewriter((term) => {
    const old = term.signal && carriers.get(term.signal.key);
    return old && asOwnValue(old);
  });
  const isShared = [...module.users.keys()].some((term) => term.signal && carriers.has(term.signal.key));
  const abstract = isShared ? abstracted : (term: Term): Term => term;
  const observables = observablesOf(original).flatMap(({ name, value, signal: shown }): Observable[] => {
    if (!shown || !carriers.has(shown.key) || module.ports.includes(shown))
      return [{ name, value: abstract(value), signal: shown }];
    return values.map((state, index) => ({
      name: `${name} = state ${index}`,
      value: terms.equal(abstracted(value), state),
    }));
  });
  const hasKnownBits = !signal.initial && type.kind !== 'enum' && !startsUndefined(type);
  const leftmost = hasKnownBits
    ? [terms.constant(type, BigInt(isVector(type) ? 0 : (leftmostOf(type) ?? INTEGER_LEFT)))]
    : [];
  const next = original.next && abstract(original.next);
  return {
    stateVariable: makeStateVariable(module, signal, next, [...original.values, ...leftmost], original.assumed),
    observables,
  };
}

/**
 * A state variable before and after a rewrite, as two machines over the same variables with the same outputs. These are all
 * observables that depend on the state variable or whose term has changed; the others are the same by their digests. Resets
 * and clock edges stay inputs, so they are compared too.
 */
export function comparable(
  originals: readonly [StateVariable, StateVariable],
  recoding: Recoding,
  blaster: Blaster,
  isStateRegister: boolean,
): Counterpart {
  const { bdd, variables } = blaster;
  const sides = originals.map((original, side) => {
    const { stateVariable, observables } = sideOf(original, side === 0 ? recoding.before : recoding.after, recoding);
    return {
      original,
      stateVariable,
      blaster: side === 0 ? blaster : new Blaster(variables, stateVariable.module.run.terms),
      observables: new Map(observables.map((observable) => [observable.name, observable])),
    };
  });
  const [before, after] = sides;
  const names = unique(sides.flatMap(({ observables }) => [...observables.keys()])).filter((name) => {
    const [old, current] = sides.map(({ observables }) => observables.get(name)?.value);
    return !old || old.digest !== current?.digest || before.stateVariable.dependsOnIt(old);
  });
  // A register whose only assignments were dropped holds its value for ever, and an assertion that was dropped is silent.
  const standIn = (name: string): Observable[] => {
    const signal = before.observables.get(name)?.signal;
    return signal && before.stateVariable.module.registers.has(signal)
      ? [{ name, signal, value: after.stateVariable.module.run.terms.signal(signal) }]
      : [];
  };
  const outputs = sides.map((side) =>
    outputsOf(
      side.stateVariable,
      side.blaster,
      names.flatMap((name) => side.observables.get(name) ?? standIn(name)),
    ),
  );
  const keys = unique(outputs.flatMap((found) => [...found.keys()]));
  const arcs = sides.map((side) =>
    side.stateVariable.values.map((_, state) =>
      arcsFrom(side.stateVariable, side.blaster, state, declarationSpan(side.stateVariable)),
    ),
  );
  const powerUps = sides.map(({ stateVariable, blaster: own }) =>
    isStateRegister ? powerUpOf(stateVariable, own) : undefined,
  );
  const inputs = range(2 * variables.all.length).map(String);
  const [first, second] = sides.map(({ original, stateVariable, blaster: own }, side): Machine => {
    const described = stateSources(original);
    const states = stateVariable.values.map((_, state) => {
      const on = keys.map((key) => outputs[side].get(key)?.functions[state] ?? FALSE);
      const source = described.at(state) ?? { name: 'power-up', span: declarationSpan(stateVariable), mentions: [] };
      return { ...source, arcs: arcs[side][state], on, off: on.map(not), uncertain: false };
    });
    const ownArcs = arcs[side].slice(0, described.length);
    const starts = isStateRegister ? findControl(original, own, ownArcs).starts : range(states.length);
    return {
      name: stateVariable.signal.name,
      span: declarationSpan(stateVariable),
      bdd,
      inputs,
      outputs: keys,
      namedPorts: false,
      states,
      starts,
    };
  });
  // Where both power up undefined, every test of the state is false in both.
  const isUndefined = originals.every(({ signal, type }) => !signal.initial && startsUndefined(type));
  const powerUp = sides.map(({ stateVariable }, side) => {
    const states = powerUps[side]?.states ?? [];
    return states.length > 0 || !isStateRegister ? states : [stateVariable.values.length - 1];
  });
  return {
    before: first,
    after: second,
    powerUp: isUndefined ? [[], []] : [powerUp[0], powerUp[1]],
    newStates: stateSources(originals[1]),
  };
}
