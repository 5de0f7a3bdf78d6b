import assert from 'node:assert/strict';
import fc from 'fast-check';
import { communicationComplexity } from '../../server/src/analysis/circuit/communication';
import { verifyCircuit } from '../../server/src/analysis/circuit/verify';
import { reportCircuit } from '../../server/src/cli/circuit-report';
import { convertCircuit, convertMachine } from '../../server/src/features/rewrite/convert';
import { applyFix, fixAll } from '../../server/src/features/rewrite/fixes';
import { hoverAt } from '../../server/src/features/hover/state-hover';
import { buildReport } from '../../server/src/features/document/report';
import { BddManager } from '../../server/src/logic/bdd/manager';
import { size } from '../../server/src/logic/bdd/measure';
import { compatibleProjection } from '../../server/src/logic/bdd/projection';
import { sift } from '../../server/src/logic/bdd/sifting';
import { Budget } from '../../server/src/logic/budget';
import { range } from '../../server/src/logic/collections';
import { specificationCircuit } from '../../server/src/synthesis/machine-circuit';
import { answers, circuits, firstDifference, only, step, stepRead, toBlif } from '../support/circuits';
import { circuitOf, fixture, machineOf, open } from '../support/designs';
import { exactly, forAll, vectors } from '../support/properties';
import { tables, toKiss } from '../support/tables';
import { toBdd, toTable, truthTables } from '../support/truth-tables';

const report = (text, path = 'a.blif') => reportCircuit(open(text, path).circuits[0], true);

describe('reordering and projection', () => {
  it('keeps every function while it sifts, and keeps blocks together', () => {
    forAll(exactly(truthTables(6), 3), (functions) => {
      const bdd = new BddManager();
      const live = functions.map((table) => toBdd(bdd, table));
      bdd.variable(5);
      const before = size(bdd, live);
      sift(bdd, live, [[0, 1], [2], [3], [4, 5]], Infinity);
      assert.deepEqual(
        functions.map((table) => toBdd(bdd, table)),
        live,
      );
      assert.ok(
        size(bdd, live) <= before && bdd.levelOf[1] === bdd.levelOf[0] + 1 && bdd.levelOf[5] === bdd.levelOf[4] + 1,
      );
    });
  });

  it('finds the interleaved order of a comparator', () => {
    const bdd = new BddManager();
    const equal = bdd.all(range(10).map((bit) => bdd.xnor(bdd.variable(bit), bdd.variable(bit + 10))));
    sift(
      bdd,
      [equal],
      range(20).map((variable) => [variable]),
      Infinity,
    );
    assert.ok(size(bdd, [equal]) <= 30);
  });

  it('projects a relation onto the least of the values that it allows', () => {
    const bdd = new BddManager();
    forAll(truthTables(5), (table) => {
      const least = (point) => [0, 2, 8, 10].map((y) => (point & ~10) | y).find((other) => table[other]);
      const projected = compatibleProjection(bdd, toBdd(bdd, table), bdd.variableSet([1, 3]));
      assert.deepEqual(
        toTable(bdd, projected, 5),
        range(32).map((point) => least(point) === point),
      );
    });
  });
});

describe('analysis of circuits', () => {
  it('gives the figures that brute force gives', () => {
    forAll(
      circuits(),
      (circuit) => assert.deepEqual(only(report(toBlif(circuit)), answers(circuit)), answers(circuit)),
      300,
    );
  });

  it('finds a shortest counterexample for exactly the mutants that differ', () => {
    const verdicts = new Set();
    forAll(fc.tuple(circuits({ unknownStarts: false }), fc.nat(7)), ([circuit, index]) => {
      const mutant = structuredClone(circuit);
      mutant.gates[index].cubes[0] = mutant.gates[index].cubes[0].replace(/[01]/, (bit) => 1 - bit);
      const [a, b] = [circuit, mutant].map((version) => circuitOf(toBlif(version)));
      const inputs = verifyCircuit(a, b, new Budget())?.inputs;
      assert.equal(inputs ? inputs.length - 1 : Infinity, firstDifference(a, b));
      verdicts.add(!inputs);
      const last = (read) =>
        inputs.reduce(({ next }, input) => stepRead(read, next, input), {
          next: circuit.latches.map(({ initial }) => initial).join(''),
        }).output;
      if (inputs) assert.notEqual(last(a), last(b));
    });
    assert.equal(verdicts.size, 2);
  });

  it('removes a largest set of latches, and merges to one state for each class', () => {
    forAll(
      circuits({ unknownStarts: false }),
      (circuit) => {
        const [text, expected] = [toBlif(circuit), answers(circuit)];
        const [fixed, minimized] = [
          fixAll(open(text, 'a.blif')).text,
          applyFix(open(text, 'a.blif'), 'minimize-circuit:0'),
        ];
        assert.equal(circuitOf(fixed).latches.length, circuit.latches.length - expected.redundantLatches);
        assert.equal(report(minimized).reachableStates, expected.reachableClasses);
        for (const after of [fixed, minimized])
          assert.equal(firstDifference(circuitOf(text), circuitOf(after)), Infinity);
      },
      100,
    );
  });

  it('fixes circuits whose latches have no initial value', () => {
    forAll(circuits(), (circuit) => assert.deepEqual(fixAll(open(toBlif(circuit), 'a.blif')).refusals, []), 100);
  });

  it('counts the classes across a cut as brute force does', () => {
    forAll(
      circuits({ minLatches: 0, maxLatches: 3 }),
      (circuit) => {
        const cut = [0, circuit.inputs + circuit.latches.length + 1, circuit.inputs + circuit.latches.length + 4];
        const signature = (values) =>
          JSON.stringify(
            vectors(circuit.inputs).flatMap((input) =>
              vectors(circuit.latches.length).map((state) =>
                step(circuit, state, input, Object.fromEntries(cut.map((net, at) => [net, values[at]]))),
              ),
            ),
          );
        const { classes } = communicationComplexity(
          circuitOf(toBlif(circuit)),
          cut.map((net) => `n${net}`),
          new Budget(),
        );
        assert.equal(Number(classes), new Set(vectors(3).map(signature)).size);
      },
      100,
    );
  });

  it('converts between all formats without changing behaviour', () => {
    forAll(
      circuits({ unknownStarts: false, maxLatches: 3 }),
      (random) => {
        const source = open(toBlif(random), 'a.blif');
        const [{ circuit }] = source.circuits;
        for (const path of ['b.blif', 'b.bench'])
          assert.equal(firstDifference(circuit, circuitOf(convertCircuit(source, circuit, path), path)), Infinity);
        assert.equal(
          verifyCircuit(
            circuit,
            specificationCircuit(machineOf(convertCircuit(source, circuit, 'b.kiss2'))),
            new Budget(),
          ),
          undefined,
        );
        const flat = circuitOf(convertCircuit(source, circuit, 'b.pla'), 'b.pla');
        for (const point of vectors(flat.inputs.length)) {
          const { next, output } = step(random, point.slice(random.inputs), point.slice(0, random.inputs));
          assert.equal(stepRead(flat, '', point).output, next + output);
        }
      },
      60,
    );
  });

  it('writes a table as a circuit that does all it specifies', () => {
    forAll(
      tables(),
      (table) => {
        const source = open(toKiss(table));
        const [{ machine }] = source.machines;
        assert.equal(
          verifyCircuit(
            specificationCircuit(machine),
            circuitOf(convertMachine(source, machine, 'a.blif')),
            new Budget(),
          ),
          undefined,
        );
      },
      100,
    );
  });

  it('shows cheap results first, and then what is proved', () => {
    const text = fixture('ring_counter.blif');
    const stages = [];
    const last = buildReport(
      open(text, 'a.blif'),
      ({ lenses }) => lenses && stages.push(lenses.map(({ title }) => title).join(' | ')),
    );
    assert.match(stages[0], /^4 latches, analysing… \| At least 1 redundant latch/);
    assert.match(stages.at(-1), /^3 of 16 states reachable \| 2 redundant latches \| No equivalent states/);
    assert.match(hoverAt(last, text.indexOf('spare  1')).markdown, /Equal to `first`|not second and not third/);
  });

  it('says what is known when the budget runs out', () => {
    const bits = range(40);
    const counter = [
      ...bits.flatMap((bit) => [
        `.latch n${bit} q${bit} 0`,
        `.names c${bit} q${bit} n${bit}\n01 1\n10 1`,
        `.names c${bit} q${bit} c${bit + 1}\n11 1`,
      ]),
      '.inputs c0\n.outputs c40',
    ].join('\n');

    const budget = new Budget();
    budget.share = () => new Budget(0);
    const partial = reportCircuit(open(counter, 'a.blif', { budget }).circuits[0], true);
    assert.deepEqual([partial.reachableStates, partial.redundantLatches, partial.complete], [null, null, false]);
    assert.ok(Number(partial.reachableStatesAtLeast) >= 1);
  });
});
