/** Random machines as plain tables, and brute-force answers about them that share no code with the product. */
import fc from 'fast-check';
import { exactly, vectors, word } from './properties';

/** `entries[state][input]` is `{ to, outputs }`, where `to` is null if unspecified. State 0 is the reset state. */
export function tables({ maxStates = 6, maxInputs = 2, complete = false, minStates = 1 } = {}) {
  const sizes = fc.tuple(
    fc.integer({ min: minStates, max: maxStates }),
    fc.integer({ min: 1, max: maxInputs }),
    fc.integer({ min: 1, max: 2 }),
  );
  return sizes.chain(([states, inputs, outputs]) => {
    const state = fc.nat(states - 1);
    const entry = fc.record({
      to: complete ? state : fc.option(state, { freq: 6 }),
      outputs: word(complete ? '0001' : '00001-', outputs),
    });
    return exactly(exactly(entry, 2 ** inputs), states).map((entries) => ({ inputs, outputs, entries }));
  });
}

export function toKiss({ inputs, outputs, entries }) {
  const rows = entries.flatMap((row, from) =>
    row.map(
      (entry, input) =>
        `${vectors(inputs)[input]} s${from} ${entry.to === null ? '*' : `s${entry.to}`} ${entry.outputs}`,
    ),
  );
  return [`.i ${inputs}`, `.o ${outputs}`, `.p ${rows.length}`, `.s ${entries.length}`, '.r s0', ...rows, ''].join(
    '\n',
  );
}

/** The distance of each reachable state from the reset state. */
export function distances({ entries }) {
  const found = new Map([[0, 0]]);
  for (const [state, distance] of found) {
    for (const { to } of entries[state]) if (to !== null && !found.has(to)) found.set(to, distance + 1);
  }
  return found;
}

/** The length of a shortest sequence that tells two states apart, or Infinity. */
export function separation({ entries }, a, b) {
  let pairs = [[a, b]];
  for (let length = 1; length <= entries.length; length++) {
    const steps = pairs.flatMap(([x, y]) => entries[x].map((entry, input) => [entry, entries[y][input]]));
    if (steps.some(([p, q]) => p.outputs !== q.outputs || (p.to === null) !== (q.to === null))) return length;
    pairs = [
      ...new Map(steps.filter(([p]) => p.to !== null).map(([p, q]) => [`${p.to} ${q.to}`, [p.to, q.to]])).values(),
    ];
  }
  return Infinity;
}

/** The names of the unreachable states, and of the classes of two or more reachable ones, sorted. */
export function findings(table) {
  const reached = distances(table);
  const states = table.entries.map((_, state) => state);
  const classes = states
    .filter((state) => reached.has(state))
    .map((state) => states.filter((other) => reached.has(other) && separation(table, state, other) === Infinity));
  return {
    unreachable: states.filter((state) => !reached.has(state)).map((state) => `s${state}`),
    equivalent: [
      ...new Set(classes.filter((members) => members.length > 1).map((members) => members.map((s) => `s${s}`).join())),
    ].sort(),
  };
}

/** The product's findings in the form of `findings`. */
export function reported({ machine, unreachable, classes }) {
  const sorted = (states) => states.map((state) => machine.states[state].name).sort();
  return {
    unreachable: sorted(unreachable),
    equivalent: classes
      .filter((members) => members.length > 1)
      .map((members) => sorted(members).join())
      .sort(),
  };
}

/** Whether `second` does all that `first` specifies, from the reset states. */
export function covers(first, second) {
  const pairs = new Map([['0 0', [0, 0]]]);
  for (const [a, b] of pairs.values()) {
    for (const [input, expected] of first.entries[a].entries()) {
      const actual = b === null ? { to: null, outputs: '--' } : second.entries[b][input];
      if ([...expected.outputs].some((bit, at) => bit !== '-' && bit !== actual.outputs[at])) return false;
      if (expected.to !== null) pairs.set(`${expected.to} ${actual.to}`, [expected.to, actual.to]);
    }
  }
  return true;
}
