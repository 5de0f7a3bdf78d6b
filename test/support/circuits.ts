/** Random circuits as plain data, and brute-force answers about them that share no code with the product. */
import fc from 'fast-check';
import { exactly, inCube, vectors, word } from './properties';

/** Nets are numbered: the inputs, then the latches, then the gates, each of which reads earlier nets. */
export function circuits({ maxLatches = 5, minLatches = 1, maxInputs = 2, unknownStarts = true, gateCount = 8 } = {}) {
  return fc
    .tuple(fc.integer({ min: 1, max: maxInputs }), fc.integer({ min: minLatches, max: maxLatches }))
    .chain(([inputs, latchCount]) => {
      const gate = (index) =>
        fc.uniqueArray(fc.nat(inputs + latchCount + index - 1), { minLength: 1, maxLength: 3 }).chain((reads) =>
          fc.record({
            reads: fc.constant(reads),
            cubes: fc.array(
              word('01-01', reads.length).filter((cube) => /[01]/.test(cube)),
              { minLength: 1, maxLength: 2 },
            ),
            value: fc.constantFrom('0', '1'),
          }),
        );
      const net = fc.nat(gateCount - 1).map((index) => inputs + latchCount + index);
      const latch = fc.record({ next: net, initial: fc.constantFrom(...(unknownStarts ? '00000113' : '001')) });
      return fc.record({
        inputs: fc.constant(inputs),
        latches: exactly(latch, latchCount),
        gates: fc.tuple(...Array.from({ length: gateCount }, (_, index) => gate(index))),
        outputs: fc.uniqueArray(net, { minLength: 1, maxLength: 2 }),
      });
    });
}

export function toBlif({ inputs, latches, gates, outputs }) {
  const nets = (numbers) => numbers.map((net) => `n${net}`).join(' ');
  return [
    '.model random',
    `.inputs ${nets([...Array(inputs).keys()])}`,
    `.outputs ${nets(outputs)}`,
    ...latches.map(({ next, initial }, index) => `.latch ${nets([next, inputs + index])} ${initial}`),
    ...gates.flatMap(({ reads, cubes, value }, index) => [
      `.names ${nets([...reads, inputs + latches.length + index])}`,
      ...cubes.map((cube) => `${cube} ${value}`),
    ]),
    '.end\n',
  ].join('\n');
}

/** One cycle, with states and vectors as bit strings. `forced` overrides nets by their numbers. */
export function step({ latches, gates, outputs }, state, input, forced = {}) {
  const values = [...input, ...state].map((value, net) => forced[net] ?? value);
  for (const { reads, cubes, value } of gates) {
    const hit = cubes.some((cube) =>
      inCube(
        cube,
        reads.map((net) => values[net]),
      ),
    );
    values.push(forced[values.length] ?? (hit === (value === '1') ? '1' : '0'));
  }
  return { next: latches.map(({ next }) => values[next]).join(''), output: outputs.map((net) => values[net]).join('') };
}

export function answers(circuit) {
  const [states, inputs] = [vectors(circuit.latches.length), vectors(circuit.inputs)];
  const depths = new Map(
    states
      .filter((state) =>
        inCube(
          circuit.latches.map(({ initial }) => initial.replace('3', '-')),
          state,
        ),
      )
      .map((state) => [state, 0]),
  );
  for (const [state, depth] of depths) {
    for (const { next } of inputs.map((input) => step(circuit, state, input)))
      if (!depths.has(next)) depths.set(next, depth + 1);
  }
  let classOf = new Map(states.map((state) => [state, 0]));
  for (let count = 0; count < new Set(classOf.values()).size;) {
    count = new Set(classOf.values()).size;
    const signatures = states.map((state) =>
      inputs
        .map((input) => step(circuit, state, input))
        .map(({ next, output }) => `${output}${classOf.get(next)}`)
        .join(),
    );
    classOf = new Map(states.map((state, index) => [state, signatures.indexOf(signatures[index])]));
  }
  const reachable = [...depths.keys()];
  const staysDistinct = (mask) =>
    new Set(reachable.map((state) => [...state].filter((_, bit) => mask[bit] === '0').join(''))).size ===
    reachable.length;
  return {
    reachableStates: `${reachable.length}`,
    depth: Math.max(...depths.values()),
    redundantLatches: Math.max(...states.filter(staysDistinct).map((mask) => mask.replaceAll('0', '').length)),
    equivalentPairs: `${states.flatMap((a) => states.filter((b) => classOf.get(a) === classOf.get(b))).length}`,
    classes: `${new Set(classOf.values()).size}`,
    reachableClasses: `${new Set(reachable.map((state) => classOf.get(state))).size}`,
  };
}

/** One cycle of a circuit that the product has read. */
export function stepRead({ inputs, outputs, latches, gates }, state, input) {
  const values = new Map(
    [...inputs, ...latches.map(({ output }) => output)].map((net, index) => [net, (input + state)[index]]),
  );
  for (const gate of gates) {
    const hit = gate.cubes.some((cube) =>
      inCube(
        cube,
        gate.inputs.map((net) => values.get(net)),
      ),
    );
    values.set(gate.output, hit === gate.inverted ? '0' : '1');
  }
  return {
    next: latches.map((latch) => values.get(latch.input)).join(''),
    output: outputs.map((net) => values.get(net)).join(''),
  };
}

/** The first cycle, among those that count, in which two read circuits can differ; or Infinity. Unknown starts are 0. */
export function firstDifference(a, b, { counts = (_cycle) => true, phases = (_cycle) => 0 } = {}) {
  const start = [a, b].map(({ latches }) => latches.map(({ initial }) => Number(initial ?? 0)).join(''));
  const seen = new Map([[`${start} ${phases(0)}`, [...start, 0]]]);
  for (const [x, y, cycle] of seen.values()) {
    for (const input of vectors(a.inputs.length)) {
      const [p, q] = [stepRead(a, x, input), stepRead(b, y, input)];
      if (counts(cycle) && p.output !== q.output) return cycle;
      const key = `${p.next},${q.next} ${phases(cycle + 1)}`;
      if (!seen.has(key)) seen.set(key, [p.next, q.next, cycle + 1]);
    }
  }
  return Infinity;
}

export function only(report, expected) {
  return Object.fromEntries(Object.keys(expected).map((key) => [key, report[key]]));
}
