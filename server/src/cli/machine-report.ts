import type { InspectedMachine } from '../features/document/inspection';
import { stateNames } from '../model/machine';
import { counted } from '../model/wording';

/** One entry of `machines` in the JSON of `analyze`. A figure that was not decided is `null`. */
export interface MachineReport {
  readonly name: string;
  readonly register?: string;
  readonly states: readonly string[];
  readonly reset: string;
  readonly unreachable: readonly string[];
  readonly equivalent: readonly (readonly string[])[] | null;
  readonly redundantLatches: number | null;
  /** What was found before the budget ran out. */
  readonly redundantLatchesAtLeast?: number;
  readonly complete: boolean;
}

export function reportMachine(target: InspectedMachine, full: boolean): MachineReport {
  const { machine, unreachable, classes } = target;
  const redundant = full ? target.redundantBits() : undefined;
  const inOrder = (members: readonly number[]): string[] =>
    stateNames(
      machine,
      members.toSorted((a, b) => a - b),
    );
  return {
    name: machine.name,
    register: machine.register?.name,
    states: machine.states.map(({ name }) => name),
    reset: machine.states[machine.starts[0]].name,
    unreachable: stateNames(machine, unreachable),
    equivalent: full ? classes.filter((members) => members.length > 1).map(inOrder) : null,
    redundantLatches: redundant?.exact ? redundant.removable.length : null,
    redundantLatchesAtLeast: redundant?.exact === false ? redundant.removable.length : undefined,
    complete: redundant?.exact !== false,
  };
}

export function describeMachine(report: MachineReport): string {
  const { name, states, reset, unreachable, equivalent, redundantLatches, redundantLatchesAtLeast } = report;
  const lines = [`Machine ${name}: ${counted(states.length, 'state')}, starting in ${reset}`];
  lines.push(`unreachable: ${unreachable.join(', ') || 'none'}`);
  if (equivalent) lines.push(`equivalent: ${equivalent.map((members) => members.join(' = ')).join('; ') || 'none'}`);
  if (redundantLatches !== null) lines.push(`redundant latches: ${redundantLatches}`);
  if (redundantLatchesAtLeast !== undefined) lines.push(`redundant latches: at least ${redundantLatchesAtLeast}`);
  return lines.join('\n  ');
}
