import assert from 'node:assert/strict';
import { verifyMachine } from '../../server/src/analysis/verify-machines';
import { checkedRewrite } from '../../server/src/features/rewrite/checked-rewrite';
import { fixAll } from '../../server/src/features/rewrite/fixes';
import { fixed, fixture, machineOf, open } from '../support/designs';
import { forAll } from '../support/properties';
import { reported, tables, toKiss } from '../support/tables';

function withCodes(text, codes) {
  const inspection = open(text);
  return checkedRewrite(inspection, inspection.machines[0], { codes });
}

describe('KISS2 fixes', () => {
  it('merges states, and keeps headers, columns, comments and line ends', () => {
    assert.equal(
      fixed(
        '.p 4\r\n.s 3\r\n0 a    b    0\r\n1 a    twin 0\r\n- b    a    1\r\n- twin a    1 # why\r\n',
        'equivalent-states',
      ),
      '.p 3\r\n.s 2\r\n0 a    b    0\r\n1 a    b    0\r\n- b    a    1\r\n# why\r\n',
    );
  });

  it('keeps the reset state in a merge', () => {
    assert.equal(fixed('.r b\n- a b 0\n- b a 0\n', 'equivalent-states'), '.r b\n- b b 0\n');
  });

  it('removes unreachable states with their codes', () => {
    assert.equal(
      fixed('.s 3\n- a b 0\n- b a 1\n- c a 0\n.code a 00\n.code c 10\n.code b 01\n', 'unreachable-state'),
      '.s 2\n- a b 0\n- b a 1\n.code a 00\n.code b 01\n',
    );
  });

  it('drops redundant latches from the codes', () => {
    const text = fixture('wide_codes.kiss2');
    const expected = text.replace(/^(\.code \w+ +\d\d)\d+/gm, '$1');
    assert.equal(fixed(text, 'redundant-latches'), expected);
  });

  it('drops redundant latches from names that are codes', () => {
    assert.equal(fixed('.r 000\n- 000 011 0\n- 011 000 1\n', 'redundant-latches'), '.r 0\n- 0 1 0\n- 1 0 1\n');
  });

  it('finds a free code for an unreachable state when bits are dropped', () => {
    const rows = '- a b 0\n- b c 0\n- c a 1\n- d a 0\n';
    assert.equal(
      fixed(`${rows}.code a 000\n.code b 001\n.code c 010\n.code d 100\n`, 'redundant-latches'),
      `${rows}.code a 00\n.code b 01\n.code c 10\n.code d 11\n`,
    );
  });

  it('corrects a header', () => {
    assert.equal(fixed('.p 7 # rows\n- a a 0', 'header-mismatch'), '.p 1 # rows\n- a a 0');
  });

  it('wraps a bare table to give it codes', () => {
    assert.equal(
      withCodes('# top\n.i 1\n.o 1\n- a b 0\n- b a 1', ['1', '0']),
      '# top\n.model test\n.inputs i0\n.outputs o0\n.start_kiss\n.i 1\n.o 1\n- a b 0\n- b a 1\n.end_kiss\n.code a 1\n.code b 0\n.end',
    );
  });

  it('adds a missing code and mends a duplicate', () => {
    const table = '.start_kiss\n- a b 0\n- b c 1\n- c a 1\n.end_kiss\n';
    assert.equal(
      withCodes(`${table}.code a 0\n.code b 0\n.end\n`, ['00', '01', '10']),
      `${table}.code a 00\n.code b 01\n.code c 10\n.end\n`,
    );
  });

  it('leaves a suppressed state, and those that it leads to', () => {
    const kept = '- a b 0\n- b a 1\n- c d 0 # fsm-lens-disable-line\n- d a 0\n';
    assert.equal(fixAll(open(`${kept}- e a 1\n`)).text, kept);
  });

  it('refuses while the table has errors', () => {
    assert.throws(() => fixed('- a a 0\nx a a 0\n- c a 1', 'unreachable-state'), /has errors/);
  });

  it('refuses a change that would alter behaviour', () => {
    const inspection = open('- a b 0\n- b a 1');
    assert.throws(
      () => checkedRewrite(inspection, inspection.machines[0], { merge: new Map([[1, 0]]) }),
      /behave as before/,
    );
  });

  it('never makes two equal headers differ', () => {
    const rows = '- a b 0\n- b a 1\n';
    assert.equal(fixAll(open(`.p 3\n.p 3\n${rows}- c a 1\n`)).text, `.p 2\n.p 2\n${rows}`);
    assert.equal(fixAll(open(`.p 3\n.p 3\n${rows}`)).text, `.p 3\n.p 3\n${rows}`);
  });

  it('leaves a machine that behaves as before and has nothing more to fix', () => {
    forAll(tables(), (table) => {
      const { text, refusals } = fixAll(open(toKiss(table)));
      const after = open(text);
      assert.deepEqual([refusals, after.design.problems], [[], []]);
      assert.deepEqual(reported(after.machines[0]), { unreachable: [], equivalent: [] });
      assert.equal(verifyMachine(machineOf(toKiss(table)), after.machines[0].machine), undefined);
    });
  });
});
