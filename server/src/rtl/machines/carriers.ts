import { closure, lazy } from '../../logic/collections';
import type { Signal } from '../signal';
import { isDontCare, numberOf, type Term, valueLeaves } from '../term';
import { isSameEnumeration } from '../types';
import { comparedWith, type StateVariable } from './state-variable';

/**
 * The signals and variables that hold the states of a machine and nothing else: its register, its next state, and
 * copies of either. New codes must reach all of them, and every constant that they are given or compared with.
 */
export class Carriers {
  readonly signals: ReadonlySet<Signal>;
  /** The signals whose values the register takes, itself among them. */
  readonly feeders: ReadonlySet<Signal>;
  /** Each constant, with its site, that stands for a state or for a don't care. */
  readonly codes: readonly Term[];
  /** The expressions that spell those constants out: bare literals, and the values in declarations of constants. */
  readonly places = lazy(
    () => new Set(this.codes.flatMap(({ site }) => site?.constant?.definition ?? site?.place ?? [])),
  );
  private readonly numbers: ReadonlySet<bigint | undefined>;

  constructor(private readonly stateVariable: StateVariable) {
    const { module, signal, type, written } = stateVariable;
    const all = module.signals;
    this.numbers = new Set(stateVariable.values.map(numberOf));
    this.feeders = closure([signal], (other) => this.leavesOf(other).flatMap((leaf) => leaf.signal ?? []));
    if (type.kind === 'enum') {
      this.signals = new Set(all.filter((other) => isSameEnumeration(other.type, type)));
      this.codes = written;
      return;
    }
    const signals = new Set([...this.feeders].filter((other) => other.type.kind === type.kind));
    const sites = new Set(written.map(({ site }) => site?.place));
    for (let count = 0; count < signals.size;) {
      count = signals.size;
      for (const other of all.filter((candidate) => candidate.type.kind === type.kind && !signals.has(candidate))) {
        const leaves = this.leavesOf(other).filter((leaf) => leaf.signal !== other);
        const isConnected = leaves.some((leaf) =>
          leaf.signal ? signals.has(leaf.signal) : leaf.site && sites.has(leaf.site.place),
        );
        if (isConnected && leaves.every((leaf) => (leaf.signal ? signals.has(leaf.signal) : this.isCode(leaf))))
          signals.add(other);
      }
    }
    this.signals = signals;
    const given = [...signals].flatMap((other) => [
      ...this.leavesOf(other),
      ...(other.initial ? valueLeaves(other.initial()) : []),
      ...comparedWith(module, {
        signal: other,
        next: module.registers.get(other)?.next ?? module.resolve(module.terms.signal(other)),
      }),
    ]);
    this.codes = [...new Set([...written, ...given.filter((term) => this.isCode(term))])];
  }

  /** Whether a value is a state whichever way its conditions go. */
  carries(value: Term): boolean {
    const places = this.places();
    return valueLeaves(value).every(({ signal, site }) =>
      signal ? this.signals.has(signal) : site !== undefined && places.has(site.constant?.definition ?? site.place),
    );
  }

  private isCode(term: Term): boolean {
    return isDontCare(term) || (term.isConstant && this.numbers.has(numberOf(term)));
  }

  private leavesOf(signal: Signal): Term[] {
    return (this.stateVariable.module.sources.get(signal) ?? []).flatMap(valueLeaves);
  }
}
