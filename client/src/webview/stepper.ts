import type { Diagram } from '../../../server/src/lsp/protocol';

type Simulation = Diagram['simulation'];

/** Runs a machine by hand, in one state or in two side by side, and remembers the way back. */
export class Stepper {
  inputs: boolean[];
  states: readonly number[];
  private history: { states: readonly number[]; inputs: boolean[] }[] = [];

  constructor(readonly machine: Simulation) {
    this.inputs = machine.inputs.map(() => false);
    this.states = [machine.start];
  }

  get cycle(): number {
    return this.history.length;
  }

  /** Where each of the present states goes under the present inputs, if that is specified. */
  get next(): (number | undefined)[] {
    return this.states.map((state) => this.machine.states[state].arcs.find(({ guard }) => this.holds(guard))?.to);
  }

  /** For each output, `0`, `1` or `-` in each of the present states. */
  get outputs(): string[][] {
    const states = this.states.map((state) => this.machine.states[state]);
    return this.machine.outputs.map((_, output) =>
      states.map(({ on, off }) => (this.holds(on[output]) ? '1' : this.holds(off[output]) ? '0' : '-')),
    );
  }

  restart(states: readonly number[] = [this.machine.start]): void {
    this.states = states;
    this.history = [];
  }

  setInputs(vector: string): void {
    this.inputs = [...vector].map((bit) => bit === '1');
  }

  step(): void {
    const { next } = this;
    if (!next.every((state) => state !== undefined)) return;
    this.history.push({ states: this.states, inputs: [...this.inputs] });
    this.states = next;
  }

  back(): void {
    Object.assign(this, this.history.pop());
  }

  /** The start and the inputs of a shortest way to a state. Without any way, the start is the state itself. */
  wayTo(state: number): { start: number; inputs: string[] } {
    const way = { start: state, inputs: [] as string[] };
    for (let step = this.machine.states[state].arrival; step; step = this.machine.states[step.from].arrival) {
      way.start = step.from;
      way.inputs.unshift(step.inputs);
    }
    return way;
  }

  private holds(decision: number): boolean {
    while (decision > 1) {
      const [input, low, high] = this.machine.decisions[decision];
      decision = this.inputs[input] ? high : low;
    }
    return decision === 1;
  }
}
