/** Lets circuits be compared although their latches are clocked in different ways. */
import {
  type Circuit,
  faninCone,
  type Gate,
  isTransparent,
  type Latch,
  latchKind,
  sortGates,
} from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';

/** The input that clocks a circuit, through any buffers. */
function clockInput({ inputs, gates, latches }: Circuit): string | undefined {
  const cone = faninCone(
    gates,
    latches.flatMap(({ clock }) => clock?.net ?? []),
  );
  return inputs.find((net) => cone.has(net));
}

/** Whether two circuits take their steps together, so that one cycle of each can be compared. */
function stepTogether(first: Circuit, second: Circuit): boolean {
  if (isTransparent(first) || isTransparent(second)) return false;
  if (first.latches.length === 0 || second.latches.length === 0) return true;
  const [ours, theirs] = [first, second].map(clockInput);
  const hasSameInputs = first.inputs.toSorted().join(' ') === second.inputs.toSorted().join(' ');
  const isOtherClock = hasSameInputs && ours !== undefined && theirs !== undefined && ours !== theirs;
  return latchKind(first) === latchKind(second) && !isOtherClock;
}

/** Two circuits in a form in which they can be compared step by step, however they are clocked. */
export function onCommonSteps(first: Circuit, second: Circuit): [Circuit, Circuit] {
  return stepTogether(first, second) ? [first, second] : [withClockAsData(first), withClockAsData(second)];
}

/**
 * The circuit in steps so short that its clock is an input like any other, as Yosys's `clk2fflogic` makes it. Each
 * latch shows its data while it is open, and otherwise what it showed a step ago. A transparent latch is open while
 * the clock is active. A flip-flop is open in the step in which the clock becomes active, to the data of the step before.
 */
function withClockAsData(circuit: Circuit): Circuit {
  if (circuit.latches.length === 0) return circuit;
  const [clock, kind] = [clockInput(circuit), latchKind(circuit)];
  const refusal = (reason: string): Refusal =>
    new Refusal(
      `The designs cannot be compared cycle by cycle, since a latch is transparent or they use different clock edges, and ${quoted(circuit.name)} ${reason}.`,
    );
  if (clock === undefined) throw refusal('does not name its clock');
  if (circuit.dontCares?.length) throw refusal("has don't cares, which are stated for whole cycles");
  const [active, idle] = kind === 're' || kind === 'ah' ? '10' : '01';
  const latches: Latch[] = [];
  // No net of a file has a space in its name.
  const delayed = (input: string, output: string, initial: boolean | undefined): string => {
    latches.push({ input, output, initial });
    return output;
  };
  const hasEdge = !isTransparent(circuit);
  const open: Gate = {
    output: 'is open',
    inputs: hasEdge ? [clock, delayed(clock, 'clock before', active === '1')] : [clock],
    cubes: [hasEdge ? active + idle : active],
    inverted: false,
  };
  const choices = circuit.latches.map(({ input, output, initial }): Gate => {
    const data = hasEdge ? delayed(input, `${output} data`, false) : input;
    const inputs = [open.output, data, delayed(output, `${output} held`, initial)];
    return { output, inputs, cubes: ['11-', '0-1'], inverted: false };
  });
  const { sorted, loops } = sortGates([open, ...choices, ...circuit.gates]);
  if (loops.length > 0) throw refusal(`has a loop through ${quoted(loops[0][0].output)} while its latches are open`);
  return { ...circuit, latches, gates: sorted };
}
