import assert from 'node:assert/strict';
import { verifyMachine } from '../../server/src/analysis/verify-machines';
import { reportMachine } from '../../server/src/cli/machine-report';
import { checkedRewrite } from '../../server/src/features/rewrite/checked-rewrite';
import { diagnose } from '../../server/src/features/rules/diagnostics';
import { applyFix, FIX_ALL } from '../../server/src/features/rewrite/fixes';
import { minimizeMachine } from '../../server/src/synthesis/minimize-machine';
import { machineOf, open } from '../support/designs';
import { benchmark, KISS_ANSWERS } from '../support/shared';

const sorted = (classes) => classes.map((members) => members.toSorted().join()).sort();

describe('public KISS2 tables', () => {
  for (const [name, answer] of Object.entries(KISS_ANSWERS)) {
    const text = benchmark(`kiss2/${name}.kiss2`);

    it(`${name} has the known answers, and every fix verifies`, () => {
      const inspection = open(text);
      const { states, reset, unreachable, equivalent } = reportMachine(inspection.machines[0], true);
      assert.deepEqual(
        [states.length, reset, unreachable.toSorted(), sorted(equivalent)],
        [answer.states, answer.reset, answer.unreachable.toSorted(), sorted(answer.equivalent)],
      );
      const { diagnostics } = diagnose(inspection);
      assert.deepEqual(
        diagnostics.filter(({ severity }) => severity === 'error'),
        [],
      );
      const ids = new Set(diagnostics.flatMap(({ fix }) => (fix ? [fix.id, FIX_ALL] : [])));
      for (const id of ids)
        assert.equal(verifyMachine(machineOf(text), machineOf(applyFix(inspection, id))), undefined, id);
    });

    it(`${name} is minimized to no more states than STAMINA reaches`, () => {
      const inspection = open(text);
      const [target] = inspection.machines;
      const smaller = machineOf(checkedRewrite(inspection, target, minimizeMachine(target, inspection.budget).change));
      assert.ok(smaller.states.length <= (answer.staminaStates ?? answer.states));
      assert.equal(verifyMachine(target.machine, smaller), undefined);
    });

    it(`${name} does not verify with one output of one state inverted`, () => {
      const { machine, reachable } = open(text).machines[0];
      const row = machine.rows.findLast(({ from, outputs }) => reachable.includes(from) && /[01]/.test(outputs));
      const column = row.outputs.search(/[01]/);
      let mutant = text;
      for (const { from, outputs, span } of machine.rows) {
        if ((from !== row.from && from !== undefined) || outputs[column] === '-') continue;
        const at = span.end - outputs.length + column;
        mutant = mutant.slice(0, at) + (1 - outputs[column]) + mutant.slice(at + 1);
      }
      assert.equal(verifyMachine(machine, machineOf(mutant)).output, column);
    });
  }
});
