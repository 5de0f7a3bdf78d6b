/** Chooses the registers that are explored together with a machine, such as the counters that it waits for. */
import { type Bdd, not, TRUE } from '../../logic/bdd/manager';
import { support } from '../../logic/bdd/measure';
import { withinBudget } from '../../logic/budget';
import { getOrAdd, range, sum, unique } from '../../logic/collections';
import type { Companions } from '../../model/companions';
import type { Arc } from '../../model/machine';
import type { Blaster } from '../blaster';
import type { Register } from '../module';
import type { Term } from '../term';
import type { Terms } from '../terms';
import { widthOf } from '../types';
import type { Control } from './resets';
import type { StateVariable } from './state-variable';

/** The limits on the width of one register and of all together, for each attempt. */
const ATTEMPTS = [
  { each: 12, all: 32 },
  { each: 4, all: 12 },
];

const NODES_PER_REGISTER = 10_000;

export type Translation = Pick<Companions, 'inputOf' | 'translate'>;

/** Whether a register is known to change exactly when its logic says. */
function keepsInStep({ isLate, guess }: Register): boolean {
  return !isLate && guess === undefined;
}

function definedAtPowerUp(terms: Terms, { signal: { initial, defaultValue, type } }: Register): Term | undefined {
  const value = initial?.() ?? (typeof defaultValue === 'bigint' ? terms.constant(type, defaultValue) : undefined);
  return value?.isConstant ? value : undefined;
}

/** Simplifies terms by the single bits that a condition settles, which spares building the logic that a reset overrides. */
function assuming(terms: Terms, { bdd, variables }: Blaster, condition: Bdd): (term: Term) => Term {
  const settled = new Map<Term, Term>();
  for (const variable of support(bdd, [condition])) {
    const { term, bit } = variables.at(variable);
    if (bit !== undefined || term.type.kind !== 'bit' || term.operator === 'metavalue') continue;
    if (bdd.implies(condition, bdd.variable(variable))) settled.set(term, terms.true);
    else if (bdd.implies(condition, not(bdd.variable(variable)))) settled.set(term, terms.false);
  }
  return terms.rewriter((term) => settled.get(term));
}

/** The registers that the guards read, and those that they read in turn, nearest first and as far as the limits go. */
export function* companionsOf(
  stateVariable: StateVariable,
  blaster: Blaster,
  arcs: readonly (readonly Arc[])[],
  control: Control,
  guards: readonly Bdd[],
  translation: Translation,
): Generator<Companions> {
  const { bdd, variables } = blaster;
  const { registers, terms, resolve } = stateVariable.module;
  const states = range(stateVariable.values.length);
  const nextOf = ({ signal, next, guard }: Register): Term => terms.ite(resolve(guard), next, terms.signal(signal));
  const wordOf = (register: Register, value: Term): readonly Bdd[] => {
    const width = widthOf(register.signal.type);
    return (
      blaster.word(value, width) ?? blaster.freeBits(terms.opaque(`next ${register.signal.key}`, register.signal.type))
    );
  };
  const readBy = (functions: readonly Bdd[]): Register[] =>
    support(bdd, functions).flatMap((variable) => {
      const { signal } = variables.at(variable);
      const register = signal && signal !== stateVariable.signal ? registers.get(signal) : undefined;
      return register && keepsInStep(register) ? register : [];
    });

  const known = new Map<Register, Register[] | null>();
  /** What a register's logic reads, unless that logic is too large to be of use. */
  const neighboursOf = (register: Register): Register[] | null =>
    getOrAdd(known, register, () => {
      const values = unique(states.map((state) => stateVariable.at(state, nextOf(register))));
      const bits = withinBudget(() =>
        bdd.withRoom(NODES_PER_REGISTER, () => values.flatMap((value) => wordOf(register, value))),
      );
      bdd.budget.check();
      return bits ? readBy(bits) : null;
    });

  const own = registers.get(stateVariable.signal);
  if ((own && !keepsInStep(own)) || stateVariable.through || control.afterIllegalStart.length > 0) return;
  let previous = 0;
  for (const limits of ATTEMPTS) {
    const chosen: Register[] = [];
    const candidates = new Set(readBy(guards));
    for (const register of candidates) {
      const width = widthOf(register.signal.type);
      if (width > limits.each || width + sum(chosen.map(({ signal }) => widthOf(signal.type))) > limits.all) continue;
      const read = neighboursOf(register);
      if (read) chosen.push(register);
      for (const other of read ?? []) candidates.add(other);
    }
    if (chosen.length === 0 || chosen.length === previous) return;
    previous = chosen.length;
    const bitsOf = ({ signal }: Register): readonly Bdd[] => blaster.freeBits(terms.signal(signal));
    const atPowerUp = bdd.all(
      chosen.flatMap((register) => {
        const initial = register.signal.initial?.();
        return initial?.isConstant
          ? wordOf(register, initial).map((bit, position) => bdd.xnor(bit, bitsOf(register)[position]))
          : TRUE;
      }),
    );
    yield {
      bdd,
      bits: chosen.flatMap(bitsOf).map((bit) => bdd.topVariable(bit)),
      next: (state) => chosen.flatMap((register) => wordOf(register, stateVariable.at(state, nextOf(register)))),
      arcs: (state) => arcs[state],
      initial: (control.resets.length > 0 ? control.initial : control.starts).map((state) => ({
        state,
        values: atPowerUp,
      })),
      resets: control.resets.flatMap(({ to, guard }) => {
        const inReset = assuming(terms, blaster, guard);
        const reset = { to, guard, next: chosen.flatMap((register) => wordOf(register, inReset(nextOf(register)))) };
        // A design that powers up in its reset state may run without a reset, from the values that are defined then.
        const defined = chosen.flatMap((register) =>
          wordOf(register, definedAtPowerUp(terms, register) ?? inReset(nextOf(register))),
        );
        return control.powerUp.includes(to) ? [reset, { ...reset, next: defined }] : [reset];
      }),
      ...translation,
    };
  }
}
