import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { reachableCare } from '../../server/src/analysis/circuit/care-sets';
import { circuitFacts } from '../../server/src/analysis/circuit/facts';
import { convertCircuit } from '../../server/src/features/rewrite/convert';
import { applyFix } from '../../server/src/features/rewrite/fixes';
import { gateHover } from '../../server/src/features/hover/gate-hover';
import { optimizeDesign } from '../../server/src/features/rewrite/optimization';
import { Budget } from '../../server/src/logic/budget';
import { circuitSize } from '../../server/src/synthesis/circuit-size';
import { simplify } from '../../server/src/synthesis/optimize/simplify';
import { simplifyInWindows } from '../../server/src/synthesis/optimize/windows';
import { answers, circuits, firstDifference, stepRead, toBlif } from '../support/circuits';
import { cli, cliJson, scratchFile } from '../support/cli';
import { circuitOf, diagnosticsOf, fixture, fixturePath, open } from '../support/designs';
import { forAll, vectors } from '../support/properties';

function optimized(text, options = {}, path = 'test.blif') {
  const inspection = open(text, path);
  return optimizeDesign(inspection, inspection.circuits[0] ?? inspection.machines[0], { effort: 0.1, ...options });
}

const sampled = (latency, period) => ({
  counts: (cycle) => cycle >= latency && (cycle - latency) % period === 0,
  phases: (cycle) => (cycle < latency ? cycle : latency + ((cycle - latency) % period)),
});

/** Walks a table and a circuit together over the inputs that the table specifies. */
function assertMeets(table, circuit) {
  const rows = table.split('\n').map((row) => row.split(' '));
  const start = [rows[0][1], circuit.latches.map(({ initial }) => Number(initial)).join('')];
  const seen = new Map([[`${start}`, start]]);
  for (const [state, bits] of seen.values()) {
    for (const [input, , to, wanted] of rows.filter((row) => row[1] === state)) {
      const { next, output } = stepRead(circuit, bits, input);
      assert.match(output, new RegExp(wanted.replaceAll('-', '.')));
      if (to !== '*') seen.set(`${to},${next}`, [to, next]);
    }
  }
}

describe('optimize', () => {
  it('keeps behaviour and never grows', () =>
    forAll(
      circuits(),
      (circuit) => {
        const text = toBlif(circuit);
        const result = optimized(text);
        assert.ok(result.after.total <= result.before.total);
        assert.equal(firstDifference(circuitOf(text), circuitOf(result.text)), Infinity);
      },
      150,
    ));

  it('never grows as a bench file either', () =>
    forAll(
      circuits({ unknownStarts: false }),
      (data) => {
        const source = open(
          toBlif({ ...data, latches: data.latches.map((latch) => ({ ...latch, initial: '0' })) }),
          'a.blif',
        );
        const text = convertCircuit(source, source.circuits[0].circuit, 'a.bench');
        const [before, after] = [text, optimized(text, {}, 'a.bench').text].map((own) => circuitOf(own, 'a.bench'));
        assert.ok(circuitSize(after).total <= circuitSize(before).total);
        assert.equal(firstDifference(before, after), Infinity);
      },
      60,
    ));

  it("keeps what a file's own don't cares leave specified", () => {
    const text =
      '.model m\n.inputs a b\n.outputs y\n.latch a s 0\n.names a b s y\n111 1\n.exdc\n.names s y\n0 1\n.end\n';
    assert.match(optimized(text).text, /\.latch a s 0\n\.names (a b|b a) y\n11 1\n\.exdc/);
  });

  it('keeps the cycles that are read', () =>
    forAll(
      fc.tuple(circuits(), fc.nat(3), fc.integer({ min: 1, max: 3 })),
      ([circuit, latency, period]) => {
        const result = optimized(toBlif(circuit), { latency, period });
        assert.equal(
          firstDifference(circuitOf(toBlif(circuit)), circuitOf(result.text), sampled(latency, period)),
          Infinity,
        );
      },
      100,
    ));

  it('gains from a period, stated in a comment, and from a latency', () => {
    const text = fixture('sampled_parity.blif');
    assert.deepEqual([optimized(text, { latency: 0, period: 1 }).after.total, optimized(text).after.total], [20, 11]);
    const filling =
      '.model m\n.inputs a\n.outputs y\n.latch a d 0\n.latch one full 0\n.names one\n1\n.names full d a y\n10- 1\n1-0 1\n';
    const late = optimized(filling, { latency: 1 });
    assert.deepEqual([optimized(filling).after.latches, late.after.latches], [2, 1]);
    assert.equal(firstDifference(circuitOf(filling), circuitOf(late.text), sampled(1, 1)), Infinity);
  });

  it('meets a table, and gains from it as the specification of a re-encoded circuit', () => {
    const table = '00 a a 0-\n01 a b 1-\n10 a a 00\n00 b b 11\n01 b a -0\n10 b b 1-';
    const oneHot =
      '.model m\n.inputs p q\n.outputs y z\n.latch na a 1\n.latch nb b 0\n.names a b p q na\n1-00 1\n1-10 1\n-101 1\n.names na nb\n0 1\n' +
      '.names a b p q y\n1-01 1\n-1-0 1\n.names b p q z\n100 1\n';
    const freed = optimized(oneHot, { spec: open(table).machines[0] });
    assert.ok(freed.after.total < optimized(oneHot).after.total);
    assertMeets(table, circuitOf(freed.text));
    assert.throws(
      () => optimized(oneHot, { spec: open(table.replace('a b 1-', 'a b 0-')).machines[0] }),
      /does not meet/,
    );
  });

  it('keeps what a random table specifies, where its states were merged or not', () => {
    const row = fc.tuple(fc.constantFrom('a', 'b', 'c', 'd', '*'), fc.constantFrom('00', '01', '1-', '-1', '--'));
    forAll(
      fc.array(row, { minLength: 8, maxLength: 8 }),
      (rows) => {
        const table = rows.map(([to, outputs], at) => `${at % 2} ${'abcd'[at >> 1]} ${to} ${outputs}`).join('\n');
        const first = optimized(table, {}, 'test.kiss2').text;
        assertMeets(table, circuitOf(first));
        assertMeets(table, circuitOf(optimized(first, { spec: open(table).machines[0] }).text));
      },
      60,
    );
  });

  it('chooses among equivalent next states', () => {
    // The second latch only says which of two equivalent states is entered.
    const text =
      '.model m\n.inputs a b c\n.outputs y\n.latch p s 0\n.latch q t 0\n.names a b c p\n11- 1\n1-1 1\n.names a b c q\n100 1\n.names s t y\n1- 1\n-1 1\n';
    const { after, text: result } = optimized(text);
    assert.deepEqual([after.latches, firstDifference(circuitOf(text), circuitOf(result))], [1, Infinity]);
  });

  it('gains from two nets together what it cannot from either', () => {
    const circuit = circuitOf(fixture('cancelling_mask.blif'));
    const singly = simplify(circuit, reachableCare(circuitFacts(circuit, new Budget())), 1, new Budget());
    const together = optimized(fixture('cancelling_mask.blif'), { effort: 1 });
    assert.ok(
      together.after.literals < circuitSize(singly).literals,
      `${together.after.literals} ${circuitSize(singly).literals}`,
    );
    assert.equal(firstDifference(circuit, circuitOf(together.text)), Infinity);
  });

  it('keeps behaviour in windows', () =>
    forAll(
      circuits({ gateCount: 20 }),
      (data) => {
        const circuit = circuitOf(toBlif(data));
        assert.equal(firstDifference(circuit, simplifyInWindows(circuit, new Budget())), Infinity);
      },
      60,
    ));

  it('reaches the same states by recursive range computation', () =>
    forAll(
      circuits(),
      (data) => {
        const { count, depth } = circuitFacts(circuitOf(toBlif(data)), new Budget(), 'range').reachability();
        assert.deepEqual([`${count}`, depth], [answers(data).reachableStates, answers(data).depth]);
      },
      100,
    ));

  it("writes the don't cares, which are the unreachable states", () =>
    forAll(
      circuits({ unknownStarts: false }),
      (data) => {
        const circuit = circuitOf(optimized(toBlif(data), { exdc: true }).text);
        const seen = new Set([circuit.latches.map(({ initial }) => Number(initial)).join('')]);
        for (const state of seen)
          for (const input of vectors(data.inputs)) seen.add(stepRead(circuit, state, input).next);
        const outputs = circuit.outputs.filter((net) => circuit.gates.some(({ output }) => output === net));
        for (const state of vectors(circuit.latches.length)) {
          const { output } = stepRead(
            { ...circuit, outputs, gates: circuit.dontCares ?? [] },
            state,
            '0'.repeat(data.inputs),
          );
          assert.equal(output, (seen.has(state) ? '0' : '1').repeat(outputs.length));
        }
      },
      60,
    ));

  it('removes each redundant wire by its own fix', () =>
    forAll(
      circuits(),
      (data) => {
        const text = toBlif(data);
        for (const { fix } of diagnosticsOf(text, 'test.blif').filter(({ code }) => code === 'redundant-wire'))
          assert.equal(
            firstDifference(circuitOf(text), circuitOf(applyFix(open(text, 'test.blif'), fix.id))),
            Infinity,
          );
      },
      60,
    ));

  it('says when a net does not matter', () => {
    const text = fixture('sampled_parity.blif');
    assert.match(gateHover(open(text, 'a.blif'), text.indexOf('sum')).markdown, /does not matter when `not phase`/);
  });

  it('writes a table as BLIF from the command line, and not over the table', () => {
    const [source, output] = [scratchFile('machine.kiss2', fixture('vending.kiss2')), scratchFile('machine.blif')];
    const { literals, literalsBefore } = cliJson('optimize', source, '-o', output);
    assert.ok(literals < literalsBefore);
    assert.match(readFileSync(output, 'utf8'), /^\.latch /m);
    assert.equal(cli('verify', fixturePath('vending.kiss2'), output).status, 0);
    assert.equal(cli('optimize', source, '--write').status, 2);
  });
});
