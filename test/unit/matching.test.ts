import assert from 'node:assert/strict';
import fc from 'fast-check';
import { cellText, matchingCells } from '../../server/src/features/wording/cell-text';
import { matchCircuits } from '../../server/src/features/comparison/matching';
import { readGenlib } from '../../server/src/languages/genlib/read';
import { Budget } from '../../server/src/logic/budget';
import { cliJson, scratchFile } from '../support/cli';
import { circuitOf, fixture, fixturePath, open } from '../support/designs';
import { agreeUnder, disguised, toPla } from '../support/functions';
import { exactly, forAll, vectors } from '../support/properties';

function match(tables, inputs, outputs, options = {}) {
  const [first, second] = tables.map((rows) => circuitOf(toPla(rows, inputs, outputs), 'a.pla'));
  return matchCircuits(first, second, options, new Budget(60));
}

function permutations(items) {
  return items.length === 0
    ? [[]]
    : items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

function arrangements(count, permutes = true) {
  const ports = [...Array(count).keys()];
  return (permutes ? permutations(ports) : [ports]).flatMap((order) =>
    vectors(count).map((phases) => order.map((port, at) => 2 * port + Number(phases[at]))),
  );
}

function bruteForce(tables, inputs, outputs, freeOutputs) {
  return arrangements(inputs)
    .flatMap((ins) => arrangements(outputs, freeOutputs).map((outs) => ({ inputs: ins, outputs: outs })))
    .filter((mapping) => agreeUnder(...tables, mapping));
}

/** Pairs of functions: disguised copies, which match, and unrelated ones, which mostly do not. */
const cases = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 2 }), fc.constantFrom('01', '0001', '01-', '01----'))
  .chain(([inputs, outputs, values]) => {
    const table = exactly(fc.constantFrom(...values), outputs << inputs).map((all) =>
      all.flatMap((value, at) =>
        value === '-' ? [] : { cube: vectors(inputs)[at % 2 ** inputs], output: at >> inputs, value: Number(value) },
      ),
    );
    const copies = fc.tuple(table, fc.nat()).map(([rows, seed]) => disguised(rows, inputs, seed % 2 ? 0.2 : 0, seed));
    return fc.record({
      inputs: fc.constant(inputs),
      outputs: fc.constant(outputs),
      tables: fc.oneof(copies, fc.tuple(table, table)),
      freeOutputs: fc.boolean(),
    });
  });

describe('matching', () => {
  it("gives the two permutations of the paper's example 3.3", () => {
    const rows = (on, off) => [
      ...on.map((cube) => ({ cube, output: 0, value: 1 })),
      ...off.map((cube) => ({ cube, output: 0, value: 0 })),
    ];
    const { mappings } = match([rows(['00-', '111'], ['-10', '1-0']), rows(['01-'], ['1-0', '001'])], 3, 1, {
      inversion: false,
      limit: 99,
    });
    assert.deepEqual(mappings.map(({ inputs }) => inputs.map((value) => value / 2 + 1).join('')).sort(), [
      '132',
      '312',
    ]);
  });

  it('finds just the mappings that brute force does', () =>
    forAll(
      cases,
      ({ inputs, outputs, tables, freeOutputs }) => {
        const { mappings, reason } = match(tables, inputs, outputs, { freeOutputs, limit: 1e6 });
        const [found, expected] = [mappings, bruteForce(tables, inputs, outputs, freeOutputs)].map((all) =>
          all.map((own) => JSON.stringify(own)).sort(),
        );
        assert.deepEqual(found, expected);
        assert.equal(reason === undefined, expected.length > 0);
      },
      120,
    ));

  it('chooses the best for delay and for power', () =>
    forAll(
      fc.tuple(cases, exactly(fc.nat(9), 10)),
      ([{ inputs, outputs, tables }, numbers]) => {
        const all = bruteForce(tables, inputs, outputs, false);
        if (all.length === 0) return;
        const [ours, theirs] = [0, 5].map(
          (first) => new Map(numbers.slice(first, first + inputs).map((value, at) => [`i${at}`, value])),
        );
        const least = (costOf) =>
          Math.min(...all.map((mapping) => costOf(mapping.inputs.map((value, input) => [numbers[input], value >> 1]))));
        const delay = match(tables, inputs, outputs, { best: 'delay', arrival: ours, pinDelay: theirs });
        assert.equal(
          delay.cost,
          least((pins) => Math.max(...pins.map(([arrival, pin]) => arrival + numbers[5 + pin]))),
        );
        const ones = new Set(tables[1].filter(({ value }) => value).map(({ cube, output }) => cube + output));
        const flips = (pin) =>
          (2 * [...ones].filter((key) => !ones.has(key.slice(0, pin) + (1 - key[pin]) + key.slice(pin + 1))).length) /
          2 ** inputs;
        const power = match(tables, inputs, outputs, { best: 'power', activity: ours, pinLoad: theirs });
        assert.equal(
          power.cost,
          least((pins) => pins.reduce((total, [rate, pin]) => total + rate * numbers[5 + pin] * flips(pin), 0)),
        );
      },
      80,
    ));

  it('matches adders, which have too many cubes to list', () => {
    const adder = (order) => {
      const bits = [...Array(16).keys()];
      const stages = bits.map(
        (at) =>
          `.names a${at} b${at} c${at} s${at}\n100 1\n010 1\n001 1\n111 1\n.names a${at} b${at} c${at} c${at + 1}\n11- 1\n1-1 1\n-11 1`,
      );
      const inputs = order(bits.flatMap((at) => [`a${at}`, `b${at}`]));
      return circuitOf(`.model m\n.inputs ${inputs.join(' ')}\n.outputs s15 c16\n.names c0\n${stages.join('\n')}\n`);
    };
    const [first, second] = [adder((inputs) => inputs), adder((inputs) => inputs.sort())];
    const [{ inputs }] = matchCircuits(first, second, { inversion: false }, new Budget(60)).mappings;
    assert.deepEqual(
      inputs.map((value) => second.inputs[value >> 1].slice(1)),
      first.inputs.map((net) => net.slice(1)),
    );
  });

  it('answers on the command line', () => {
    const [first, second] = ['select.blif', 'select_new.pla'].map(fixturePath);
    assert.deepEqual(
      cliJson('match', first, second, '--no-inversion').inputs.map(({ index }) => index),
      [0, 2, 1],
    );
    assert.equal(cliJson('match', first, second, '--all').mappings.length, 4);
    const { status, reason } = cliJson('match', first, scratchFile('and.pla', '.i 3\n.o 1\n111 1\n'));
    assert.deepEqual([status, /more ones or more zeros/.test(reason)], [1, true]);
  });
});

describe('cells', () => {
  const library = readGenlib('cells.genlib', fixture('cells.genlib'));
  const cellsOf = (text) => {
    const [target] = open(text, 'a.blif').circuits;
    return matchingCells(target, target.circuit.gates.at(-1), library).map(cellText);
  };

  it('uses unreachable states, and puts the late input on the fast pin', () => {
    const oneHot =
      '.model m\n.inputs go\n.outputs y\n.latch go p 0\n.latch n q 0\n.names go n\n0 1\n.names p late\n1 1\n.names late q y\n10 1\n01 1\n';
    assert.deepEqual(
      cellsOf(oneHot).map((text) => text.split('(')[0]),
      ['or2', 'xor2', 'nand2'],
    );
    assert.equal(cellsOf(oneHot)[0], 'or2(A = q, B = late), area 3');
    assert.deepEqual(cellsOf(fixture('select.blif')), ['mux2(S = s, D0 = a, D1 = b), area 6']);
  });

  it('names the line of a fault in a library', () => {
    assert.throws(() => readGenlib('a.genlib', 'GATE a 1 Y=A;\nGATE b 2 Y=A*;\n'), /a\.genlib:2: a cell is/);
  });
});
