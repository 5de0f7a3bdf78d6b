import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { cli, cliJson, scratchFile } from '../support/cli';
import { fixture, fixturePath } from '../support/designs';

const VENDING = fixturePath('vending.kiss2');
const WIDE = fixturePath('wide_codes.kiss2');

describe('command line', () => {
  it('checks files, with a status for clean ones, findings and unreadable ones', () => {
    assert.equal(cli('check', WIDE).status, 0);
    const { status, stdout } = cli('check', VENDING);
    assert.equal(status, 1);
    assert.match(stdout, /vending.kiss2:22:4: warning: State 'service' is unreachable.*\[unreachable-state\]/);
    const missing = cli('check', 'missing.kiss2', VENDING);
    assert.equal(missing.status, 2);
    assert.match(missing.stderr, /missing.kiss2 cannot be read/);
    assert.match(missing.stdout, /unreachable/);
  });

  it('rejects bad usage', () => {
    for (const usage of [['frob'], ['check'], ['encode', WIDE, '--bits', 'x'], ['analyze', __filename]]) {
      assert.equal(cli(...usage).status, 2, usage.join(' '));
    }
  });

  it('reports an analysis as JSON', () => {
    const [{ states, reset, unreachable, equivalent, redundantLatches }] = cliJson('analyze', VENDING).machines;
    assert.deepEqual(
      [states.length, reset, unreachable, equivalent, redundantLatches],
      [7, 'empty', ['service', 'restock'], [['ten', 'ten_by_fives']], null],
    );
    assert.equal(cliJson('analyze', WIDE).machines[0].redundantLatches, 3);
  });

  it('is undecided without time', () => {
    assert.equal(cli('analyze', VENDING, '--timeout', '0.000001').status, 3);
  });

  it('fixes and encodes into files that verify', () => {
    const [reduced, encoded] = [scratchFile('reduced.kiss2'), scratchFile('encoded.kiss2')];
    assert.equal(cli('fix', VENDING, '-o', reduced).status, 0);
    const { codes } = cliJson('encode', reduced, '--method', 'gray', '-o', encoded);
    assert.deepEqual(codes, { empty: '00', five: '01', ten: '11', refund: '10' });
    assert.equal(cli('verify', VENDING, encoded).status, 0);
  });

  it('shows a counterexample', () => {
    const mutant = scratchFile('mutant.kiss2', fixture('wide_codes.kiss2').replace('done  idle  1', 'done  idle  0'));
    const { status, counterexample } = cliJson('verify', WIDE, mutant);
    assert.deepEqual([status, counterexample.inputs, counterexample.output], [1, ['10', '00', '01', '00'], 'ready']);
  });

  it('tells two states apart', () => {
    assert.deepEqual(cliJson('distinguish', WIDE, 'load', 'shift').sequence.inputs, ['01', '00']);
    assert.equal(cli('distinguish', VENDING, 'ten', 'ten_by_fives').status, 1);
  });

  it('writes nothing for a file with errors', () => {
    const output = scratchFile('never.kiss2');
    const { status, stderr } = cli('fix', scratchFile('broken.kiss2', '- a b 0\nx b a 1\n'), '-o', output);
    assert.deepEqual([status, existsSync(output)], [2, false]);
    assert.match(stderr, /broken.kiss2:2:1: error/);
  });

  for (const [name, store] of Object.entries({
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
  })) {
    it(`keeps ${name} in a rewrite`, () => {
      const kept = '# café\r\n- été b 0\r\n- b été 1\r\n';
      const path = scratchFile('with space.KISS2', store(`${kept}- c b 1\r\n`));
      assert.equal(cli('fix', path, '--write').status, 0);
      assert.deepEqual(readFileSync(path), store(kept));
    });
  }

  it('writes SARIF that its schema accepts', () => {
    const schema = readFileSync(require.resolve('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), 'utf8');
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(JSON.parse(schema));
    const log = JSON.parse(
      cli(
        'check',
        fixturePath('.'),
        scratchFile('with space.kiss2', '0 a b 0\n0 a a 0\n'),
        'missing.blif',
        '--format',
        'sarif',
      ).stdout,
    );
    assert.ok(validate(log), JSON.stringify(validate.errors));
    assert.ok(log.runs[0].results.some(({ relatedLocations }) => relatedLocations.length > 0));
  });

  it('takes severities from the project file', () => {
    mkdirSync(scratchFile('project/rtl'), { recursive: true });
    scratchFile('project/rtl/a.kiss', '- a b 0\n- b b 1\n');
    assert.equal(cli('check', scratchFile('project')).status, 1);
    scratchFile('project/.fsm-lens.json', '{ "rules": { "trap-state": "hint" } }');
    assert.equal(cli('check', scratchFile('project')).status, 0);
    scratchFile('project/.fsm-lens.json', '{ "rules": { "trap": "hint" } }');
    assert.match(cli('check', scratchFile('project')).stderr, /'trap', which is not a rule/);
  });
});
