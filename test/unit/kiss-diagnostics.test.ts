import assert from 'node:assert/strict';
import { diagnosticsOf, machineOf, marked, unmarked } from '../support/designs';

const CASES = {
  'a table without headers': '0 a a 0\n1 a b 0\n- b a 1',
  'blank lines, comments and tabs': '\n.i 1 # one\n\n.o 1\n0\ta\ta\t0 # stay\n1 a b 0\n- b a 1\n.e\n',
  'a row for every state': '0 * a 0\n1 a b 0\n1 b b 1',
  "NOVA's ANY": '.s 2\n0 ANY a 0\n1 a b 0\n1 b b 1',
  'a state that is called ANY': '.s 2\n- ANY a 0\n- a ANY 1',
  'a machine without inputs': '.i 0\n.o 1\na b 0\nb a 1',
  'a machine without outputs': '.i 1\n.o 0\n0 a a\n1 a b\n0 b a',
  'names continued on the next line': '.inputs a \\\n b\n-- s s 0',
  'the encoded logic after the table':
    '.start_kiss\n- a b 0\n- b a 1\n.end_kiss\n.code a 0\n.code b 1\n.latch n q 0\n.names q n\n0 1\n.end',
  'an unreachable cycle': '- a b 0\n- b a 1\n- «unreachable-state|c» d 0\n- «unreachable-state|d» c 1',
  'equivalent states': '0 a b 0\n1 a c 0\n- b a 1\n- «equivalent-states|c» a 1',
  'states that are only compatible': '0 a b 0\n1 a c 0\n- b a 1\n- c a -',
  'a state with no way out': '- a b 0\n- «trap-state|b» b 1',
  'a state with no rows': '- a «trap-state|b» 0',
  'rows that overlap and agree': '1- a b 1-\n-1 a b -0\n-- b a 00',
  'rows with two next states': '1- a b 0\n«conflicting-rows|-1 a a 0»\n-- b a 1',
  'rows with two outputs': '1- a b 0\n«conflicting-rows|-1 a b 1»\n-- b a 1',
  'wrong counts': '«header-mismatch|.i 2»\n.o 1\n«header-mismatch|.p 9»\n«header-mismatch|.s 1»\n- a b 0\n- b a 1',
  'too many names': '.ilb «header-mismatch|x y»\n- a b 0\n- b a 1',
  'an unknown reset state': '.r «unknown-state|z»\n- a a 0\n- b a 1',
  'a broken reset line': '«syntax-error|.r»\n- a a 0\n- b a 1',
  'a short cube on the only way to a state': '.i 2\n.p 3\n0- a a 0\n«wrong-width|1» a b 0\n-- b a 1',
  'a bad character beside a true finding': '0 a a 0\n«syntax-error|x» a b 0\n- b a 1\n- «unreachable-state|c» a 1',
  'a row that is cut short': '.p 3\n.s 2\n0 a a 0\n«syntax-error|1 a»\n- b a 1',
  'a row without outputs beside a true finding': '0 a a 0\n«syntax-error|1 a b»\n- b a 1\n- «unreachable-state|c» a 1',
  'a bad row that alone tells two states apart': '0 a b 0\n1 a c 0\n0 b a 1\n0 c a 1\n1 c a «wrong-width|11»',
  'a title': '«ignored-text|Traffic light, second try»\n.i 1\n- a b 0\n- b a 1',
  'a row after the end': '- a b 0\n- b a 1\n.e\n«syntax-error|- b a 1»',
  'a duplicate code': '- a b 0\n- b a 1\n.code a 0\n.code b «duplicate-code|0»',
  'a missing code': '- a b 0\n- «missing-code|b» a 1\n.code a 0',
  'a bad code': '- a b 0\n- b a 1\n.code a 0\n.code b «syntax-error|x»',
  'names that are codes': '«redundant-latches|- 00 11 0»\n- 11 00 1',
  'a suppressed line':
    '- a a 0\n- b a 1 # fsm-lens-disable-line unreachable-state\n- «unreachable-state|c» a 1\n# fsm-lens-disable-file trap-state',
  'a suppressed next line, with a reason': '- a b 0\n# fsm-lens-disable-next-line trap-state -- ends here\n- b b 1',
  'the suppression of another rule': '- a b 0\n- «trap-state|b» b 1 # fsm-lens-disable-line missing-code',
};

describe('KISS2 diagnostics', () => {
  for (const [name, text] of Object.entries(CASES)) it(name, () => assert.equal(marked(unmarked(text)), text));

  it('gives an input that shows a conflict, and the other row', () => {
    const [{ message, related }] = diagnosticsOf('1-- a a 0\n-1- a a 1');
    assert.equal(
      message,
      "In state 'a' with input 110, this row sets output 1 to 1 but an earlier one sets output 1 to 0.",
    );
    assert.deepEqual(related[0].span, { start: 0, end: 9 });
  });

  it('hints at inputs that have no row', () => {
    const [{ severity, message }] = diagnosticsOf('0- a a 0\n10 a * 1');
    assert.deepEqual([severity, message], ['hint', "State 'a' has no row for these inputs: 11."]);
  });

  it('takes severities from the settings', () => {
    const settings = { rules: { 'unreachable-state': 'error', 'trap-state': 'off' } };
    const found = diagnosticsOf('- a a 0\n- b a 1', undefined, { settings });
    assert.deepEqual(
      found.map(({ code, severity }) => [code, severity]),
      [['unreachable-state', 'error']],
    );
  });

  it('starts in the first named present state', () => {
    const { states, starts } = machineOf('0 * b 0\n1 a b 0\n1 b a 1');
    assert.equal(states[starts[0]].name, 'a');
  });
});
