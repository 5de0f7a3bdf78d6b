import assert from 'node:assert/strict';
import fc from 'fast-check';
import { logicForRelation } from '../../server/src/features/comparison/relation';
import { repair } from '../../server/src/features/comparison/repair';
import { fromCube } from '../../server/src/logic/bdd/cubes';
import { BddManager, not } from '../../server/src/logic/bdd/manager';
import { evaluate } from '../../server/src/logic/bdd/measure';
import { unify } from '../../server/src/logic/unify';
import { circuits, firstDifference, step, stepRead, toBlif } from '../support/circuits';
import { cli, cliJson, scratchFile } from '../support/cli';
import { circuitOf, fixturePath, open } from '../support/designs';
import { exactly, forAll, inCube, vectors, word } from '../support/properties';

/** Solves for two unknowns, which follow the given variables. Returns, for each point, the solutions that the parameters give. */
function generalSolution(given, holds) {
  const bdd = new BddManager();
  const f = not(
    bdd.any(
      vectors(given + 2)
        .filter((point) => holds([...point].map(Number)))
        .map((point) => fromCube(bdd, point)),
    ),
  );
  const solutions = unify(bdd, f, [given, given + 1], [given + 2, given + 3]);
  const at = (point) =>
    solutions.map((own) => Number(evaluate(bdd, own, (variable) => point[variable] === '1'))).join('');
  return (
    solutions &&
    vectors(given).map((point) => [...new Set(vectors(2).map((parameters) => at(`${point}00${parameters}`)))].sort())
  );
}

function allSolutions(given, holds) {
  return vectors(given).map((point) => vectors(2).filter((unknowns) => holds([...(point + unknowns)].map(Number))));
}

describe('unification', () => {
  it("gives all solutions of the paper's equation 3, and only those", () => {
    const holds = ([q1, q2, p1, p2]) => ((1 - p1) ^ (1 - p2) ^ ((1 - p1) & (1 - p2)) ^ q1 ^ q2) === 0;
    assert.deepEqual(generalSolution(2, holds), allSolutions(2, holds));
  });

  it('contains AND and XOR in the solution for the carry chain, equation 6', () => {
    const holds = ([q1, q2, q3, p1, p2]) => {
      const s1 = Number(q1 + q2 + q3 >= 2);
      return [0, 1].some((s2) => (!p1 || s1 === 1) && (!p2 || 1 - s1 === s2) && (!q3 || s2 === 0));
    };
    generalSolution(3, holds).forEach((solutions, point) => {
      const [q1, q2] = [...vectors(3)[point]].map(Number);
      assert.ok(solutions.includes(`${q1 & q2}${q1 ^ q2}`));
    });
  });

  it('agrees with enumeration, also on whether there is a solution', () =>
    forAll(word('011', 32), (table) => {
      const holds = (point) => table[parseInt(point.join(''), 2)] === '1';
      const expected = allSolutions(3, holds);
      assert.deepEqual(generalSolution(3, holds), expected.every((own) => own.length > 0) ? expected : undefined);
    }));
});

describe('repair', () => {
  const combinational = circuits({ minLatches: 0, maxLatches: 0, maxInputs: 4 }).filter(({ inputs }) => inputs >= 3);

  it('repairs just where brute force can, and keeps the gates', () =>
    forAll(
      fc.tuple(
        combinational,
        combinational,
        fc.uniqueArray(fc.nat(10), { maxLength: 3 }),
        fc.constantFrom([], [], ['inputs'], ['outputs']),
      ),
      ([old, other, nets, sides]) => {
        const wanted = {
          ...old,
          gates: old.gates.map((gate, at) =>
            at % 3 === 1 && other.inputs === old.inputs
              ? other.gates[at]
              : { ...gate, value: at % 4 ? gate.value : '1' },
          ),
        };
        const inspection = open(toBlif(old), 'a.blif');
        const spec = circuitOf(toBlif(wanted));
        const result = repair(inspection, inspection.circuits[0], spec, {
          at: [...sides, ...nets.map((net) => `n${net}`)],
        });
        const places = [...new Set([...nets, ...(sides.includes('inputs') ? Array(old.inputs).keys() : [])])];
        const canMend = (input) =>
          sides.includes('outputs') ||
          vectors(places.length).some(
            (values) =>
              step(old, '', input, Object.fromEntries(places.map((net, at) => [net, values[at]]))).output ===
              step(wanted, '', input).output,
          );
        if ('input' in result) return assert.ok(!canMend(result.input));
        const after = circuitOf(result.text);
        assert.equal(firstDifference(spec, after), Infinity);
        const shapes = (circuit) => circuit.gates.map(({ cubes, inverted }) => `${cubes} ${inverted}`);
        assert.ok(shapes(inspection.circuits[0].circuit).every((shape) => shapes(after).includes(shape)));
      },
      200,
    ));

  it("keeps the circuit's names and comments where the table has no names", () => {
    const { text } = cliJson(
      'repair',
      fixturePath('select.blif'),
      scratchFile('unnamed.pla', '.i 3\n.o 1\n11- 1\n0-1 1\n'),
    );
    assert.match(text, /^# Passes a on.*\.inputs s a b\n\.outputs y\n/s);
  });

  it('adds one inverter, or says why it cannot', () => {
    const [circuit, spec, output] = [
      fixturePath('select.blif'),
      fixturePath('select_new.pla'),
      scratchFile('repaired.blif'),
    ];
    assert.deepEqual(cliJson('repair', circuit, spec, '--at', 'inputs', '-o', output).patched, ['s_new']);
    assert.equal(cli('verify', spec, output).status, 0);
    assert.equal(cliJson('repair', circuit, spec, '--map', 'a=b,b=a').literals, 0);
    const { status, counterexample } = cliJson('repair', circuit, spec, '--at', 'a');
    assert.deepEqual([status, counterexample.input[0]], [1, '1']);
  });
});

describe('relations', () => {
  it('gives an allowed output for every input', () =>
    forAll(
      exactly(fc.tuple(word('01-', 4), word('01-', 3)), 8),
      (rows) => {
        const circuit = circuitOf(
          logicForRelation(open(`.i 4\n.o 3\n${rows.map((row) => row.join(' ')).join('\n')}\n`, 'a.pla')).text,
        );
        for (const input of vectors(4)) {
          const own = rows.filter(([cube]) => inCube(cube, input));
          assert.ok(
            own.length === 0 || own.some(([, outputs]) => inCube(outputs, stepRead(circuit, '', input).output)),
          );
        }
      },
      40,
    ));

  it('finds two wires where single outputs would need two gates', () => {
    assert.equal(logicForRelation(open('.i 2\n.o 2\n00 00\n01 01\n01 10\n10 10\n10 01\n11 11\n', 'a.pla')).literals, 2);
  });
});
