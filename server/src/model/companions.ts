import type { Bdd, BddManager } from '../logic/bdd/manager';

/**
 * Registers that run alongside a machine and that its guards read, such as counters. They have a manager of their
 * own, in which the variable after each register bit stands for that bit's next value. Resets and clock edges are
 * ordinary inputs here, so every order in which they can happen is covered.
 */
export interface Companions {
  readonly bdd: BddManager;
  /** The variable of each register bit. */
  readonly bits: readonly number[];
  /** The next value of each bit while the machine is in a state. */
  next(state: number): readonly Bdd[];
  arcs(state: number): readonly { readonly to: number; readonly guard: Bdd }[];
  /** The values of the bits at power-up. */
  readonly initial: readonly { readonly state: number; readonly values: Bdd }[];
  /** A reset, from any values at all. */
  readonly resets: readonly { readonly to: number; readonly guard: Bdd; readonly next: readonly Bdd[] }[];
  /** The machine's input that a variable stands for, if it has one. */
  inputOf(variable: number): number | undefined;
  /** A function of the machine's inputs in this manager. */
  translate(guard: Bdd): Bdd;
}
