/** Replaces redundant latches by logic over the others. */
import { CONSTANT } from '../analysis/circuit/correspondence';
import { determination } from '../analysis/circuit/determination';
import type { CircuitFacts } from '../analysis/circuit/facts';
import { type Circuit, faninCone, type Gate, netsOf, sortGates, tidied } from '../model/circuit';
import { gatesFor, renamed } from '../model/gates';
import { NameMaker } from '../model/name-maker';

/** Gates that give a latch's value from the latches that are not hidden, or `undefined` if those do not determine it. */
export function gatesReplacing(
  facts: CircuitFacts,
  latch: number,
  hidden: readonly number[],
  names: NameMaker,
): Gate[] | undefined {
  const { latches } = facts.circuit;
  const { output, initial } = latches[latch];
  const leader = facts.leaders()[latch];
  if (leader === CONSTANT) return [{ output, inputs: [], cubes: initial ? [''] : [], inverted: false }];
  if (leader !== latch && !hidden.includes(leader)) {
    return [
      {
        output,
        inputs: [latches[leader].output],
        cubes: [initial === latches[leader].initial ? '1' : '0'],
        inverted: false,
      },
    ];
  }
  const { space, states, complete } = facts.reachability();
  const { bdd, present } = space;
  const interval = complete
    ? determination(
        bdd,
        states,
        present[latch],
        hidden.map((other) => present[other]),
      )
    : undefined;
  return (
    interval &&
    gatesFor(
      bdd,
      interval.lower,
      interval.upper,
      output,
      (variable) => latches[present.indexOf(variable)].output,
      names,
    )
  );
}

/** The circuit with some redundant latches rebuilt from the others, and without the logic that only fed them. */
export function withoutLatches(facts: CircuitFacts, removed: readonly number[]): Circuit {
  const { circuit } = facts;
  const names = new NameMaker([...netsOf(circuit), ...(circuit.dontCares ?? []).map(({ output }) => output)]);
  const rebuilt = new Map(removed.map((latch) => [latch, gatesReplacing(facts, latch, removed, names)]));
  const latches = circuit.latches.filter((_, latch) => !rebuilt.get(latch));
  const replacements = [...rebuilt.values()].flatMap((gates) => gates ?? []);
  const dontCares = circuit.dontCares && dontCaresWithout(circuit.dontCares, replacements, circuit, names);
  return tidied(circuit, { ...circuit, latches, gates: [...replacements, ...circuit.gates], dontCares });
}

/** The don't cares can read only inputs and latches, so they get their own copy of the gates that replace a latch. */
function dontCaresWithout(
  dontCares: readonly Gate[],
  replacements: readonly Gate[],
  { latches }: Circuit,
  names: NameMaker,
): Gate[] {
  const read = new Set(dontCares.flatMap(({ inputs }) => inputs));
  const isLatch = new Set(latches.map(({ output }) => output));
  const needed = faninCone(
    replacements,
    [...read].filter((net) => isLatch.has(net)),
  );
  const copied = sortGates(replacements.filter(({ output }) => needed.has(output))).sorted;
  const copies = new Map(copied.map(({ output }) => [output, names.make(`${output}_rebuilt`)]));
  return [...copied, ...dontCares].map((gate) => renamed(gate, (net) => copies.get(net) ?? net));
}
