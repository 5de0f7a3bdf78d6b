import assert from 'node:assert/strict';
import fc from 'fast-check';
import { distinguish } from '../../server/src/analysis/compare-states';
import { stepsTo } from '../../server/src/analysis/reachable-states';
import { redundantCodeBits } from '../../server/src/analysis/redundant-bits';
import { verifyMachine } from '../../server/src/analysis/verify-machines';
import { pickMinterm } from '../../server/src/logic/bdd/cubes';
import { Budget } from '../../server/src/logic/budget';
import { standardCodes } from '../../server/src/model/code-styles';
import { machineOf, open } from '../support/designs';
import { forAll, vectors, word } from '../support/properties';
import { covers, distances, findings, reported, separation, tables, toKiss } from '../support/tables';

const numberOf = (machine, state) => Number(machine.states[state].name.slice(1));
const run = (table, state, inputs) => inputs.reduce((at, vector) => table.entries[at][parseInt(vector, 2)].to, state);

describe('analysis of machines', () => {
  it('finds the unreachable and equivalent states that brute force finds', () => {
    forAll(
      tables({ maxStates: 9, maxInputs: 1 }),
      (table) => assert.deepEqual(reported(open(toKiss(table)).machines[0]), findings(table)),
      600,
    );
  });

  it('reaches each state by a shortest sequence', () => {
    forAll(tables(), (table) => {
      const { machine, reachable, arrivals } = open(toKiss(table)).machines[0];
      for (const state of reachable) {
        const inputs = stepsTo(state, (to) => arrivals.get(to)).map(({ guard }) =>
          pickMinterm(machine.bdd, guard, table.inputs),
        );
        assert.equal(run(table, 0, inputs), numberOf(machine, state));
        assert.equal(inputs.length, distances(table).get(numberOf(machine, state)));
      }
    });
  });

  it('tells two states apart by a shortest sequence', () => {
    forAll(tables({ minStates: 2 }), (table) => {
      const machine = machineOf(toKiss(table));
      const pair = [0, 1].map((state) => numberOf(machine, state));
      const inputs = distinguish(machine, 0, 1)?.inputs;
      assert.equal(inputs?.length ?? Infinity, separation(table, ...pair));
      if (!inputs) return;
      const [a, b] = pair.map(
        (state) => table.entries[run(table, state, inputs.slice(0, -1))][parseInt(inputs.at(-1), 2)],
      );
      assert.ok(a.outputs !== b.outputs || (a.to === null) !== (b.to === null));
    });
  });

  it('rejects exactly the mutants that change specified behaviour', () => {
    const verdicts = new Set();
    forAll(
      fc.tuple(tables(), fc.nat(), fc.nat(), fc.nat(8)),
      ([table, state, input, change]) => {
        const mutant = structuredClone(table);
        const entry = mutant.entries[state % table.entries.length][input % 2 ** table.inputs];
        if (change < 3) entry.outputs = '01-'[change] + entry.outputs.slice(1);
        else entry.to = change === 3 ? null : change % table.entries.length;
        const accepted = verifyMachine(machineOf(toKiss(table)), machineOf(toKiss(mutant))) === undefined;
        assert.equal(accepted, covers(table, mutant));
        verdicts.add(accepted);
      },
      500,
    );
    assert.equal(verdicts.size, 2);
  });

  it('pairs named ports by name', () => {
    const first = machineOf('.ilb a b\n.ob y\n1- s s 1\n0- s s 0');
    assert.equal(verifyMachine(first, machineOf('.ilb b a\n.ob y\n-1 t t 1\n-0 t t 0')), undefined);
    assert.ok(verifyMachine(first, machineOf('.ilb b a\n.ob y\n1- t t 1\n0- t t 0')));
  });

  it('does not enumerate input vectors', () => {
    const [one, zero] = ['1', '0'].map((bit) => bit.padEnd(200, '-'));
    const text = `${one} a b 0\n${zero} a c 0\n${'-'.repeat(200)} b a 1\n${one} c a 1\n${zero} c a 1`;
    assert.deepEqual(reported(open(text).machines[0]).equivalent, ['b,c']);
  });
});

describe('redundant state bits', () => {
  it('finds a set as large as any that brute force finds', () => {
    forAll(fc.uniqueArray(word('01', 7), { minLength: 1, maxLength: 12 }), (codes) => {
      const distinct = (keep) =>
        new Set(codes.map((code) => [...code].filter((_, bit) => keep(bit)).join(''))).size === codes.length;
      const sizes = vectors(7)
        .filter((mask) => distinct((bit) => mask[bit] === '0'))
        .map((mask) => mask.replaceAll('0', '').length);
      const { removable, exact } = redundantCodeBits(codes, new Budget());
      assert.ok(exact && distinct((bit) => !removable.includes(bit)));
      assert.equal(removable.length, Math.max(...sizes));
    });
  });

  it('finds one in a wide one-hot code', () => {
    const { removable, exact } = redundantCodeBits(standardCodes('one-hot', 100), new Budget());
    assert.deepEqual([removable.length, exact], [1, true]);
  });

  it('says when the budget cut the search short', () => {
    assert.equal(redundantCodeBits(['00011', '01001', '11101', '10000'], new Budget(0)).exact, false);
  });
});
