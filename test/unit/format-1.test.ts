import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { contributes } from '../../package.json';
import { readEditorSettings } from '../../server/src/lsp/editor-settings';
import { cli, cliJson, scratchFile } from '../support/cli';
import { machineOf, ROOT } from '../support/designs';

const sample = (name) => join(ROOT, 'test/format-1', name);
const textOf = (name) => readFileSync(sample(name), 'utf8');
const behavesAs = (specification, path) => cliJson('verify', specification, path).equivalent;

/** What the designs do, written apart from the samples. */
const DETECTOR = '0 a a 0\n1 a b 0\n0 b c 0\n1 b b 0\n- c a 1\n';
const RING = '0 a a 0\n1 a b 0\n0 b b 0\n1 b c 0\n0 c c 0\n1 c a 1\n';
const PARITY = '0 a a 0\n1 a b 1\n0 b a 1\n1 b b 0\n';

const BEHAVIOURS = [
  [DETECTOR, ['converted.kiss2', 'converted.vhd', 'converted.blif', 'converted.bench', 'fixed.kiss2', 'fixed.vhd']],
  [DETECTOR, ['encoded.kiss2', 'encoded-enum_encoding.vhd', 'encoded-syn_encoding.vhd', 'encoded-constants.vhd']],
  [RING, ['ring-converted.kiss2', 'ring-fixed.blif', 'ring-optimized.bench', 'ring-exdc.blif']],
  [PARITY, ['parity-optimized.blif']],
];

/** The findings of the rules that format 1 had. Later rules may add others. */
function findings(name) {
  const { rules } = JSON.parse(textOf('project/.fsm-lens.json'));
  const { diagnostics, failures } = cliJson('check', sample(name));
  assert.deepEqual(failures, []);
  return diagnostics
    .filter(({ code }) => code in rules)
    .map(({ line, code, severity }) => `${line} ${code} ${severity}`);
}

/** The settings as an editor sends them: one object for each part of a dotted key. */
function nested(settings) {
  const root = {};
  for (const [key, value] of Object.entries(settings)) {
    const parts = key.split('.');
    const last = parts.pop();
    parts.reduce((parent, part) => (parent[part] ??= {}), root)[last] = value;
  }
  return root;
}

/** Of an object, the keys that a pattern has, so that a later release may add more. */
function cutTo(pattern, value) {
  if (typeof pattern !== 'object') return value;
  return Object.fromEntries(Object.keys(pattern).map((key) => [key, cutTo(pattern[key], value?.[key])]));
}

describe('what was stored with format version 1', () => {
  for (const [table, names] of BEHAVIOURS) {
    for (const name of names) {
      it(`behaves as it did: ${name}`, () => {
        assert.equal(behavesAs(scratchFile('behaviour.kiss2', table), sample(`written/${name}`)), true);
      });
    }
  }

  it('is read without a complaint', () => {
    const complaints = findings('written').filter((found) =>
      /error|ignored|mismatch|not-analysed|undriven/.test(found),
    );
    assert.deepEqual(complaints, []);
  });

  it('keeps the logic of a PLA', () => {
    const logic = textOf('written/converted.blif')
      .replace(/^\.latch.*\n/gm, '')
      .replace('.inputs d', '.inputs d state0 state1 state2')
      .replace('.outputs found', '.outputs next0 next1 next2 found');
    const [gates, table] = [scratchFile('logic.blif', logic), sample('written/converted.pla')];
    assert.deepEqual([behavesAs(gates, table), behavesAs(table, gates)], [true, true]);
  });

  it('keeps the codes of states', () => {
    const codes = (name) =>
      Object.fromEntries(machineOf(textOf(`written/${name}`), name).states.map((state) => [state.name, state.code]));
    assert.deepEqual(codes('encoded.kiss2'), { idle: '000', one: '001', both: '011', again: '010', spare: '110' });
    for (const form of ['enum_encoding', 'syn_encoding', 'constants']) {
      assert.deepEqual(codes(`encoded-${form}.vhd`), {
        idle: '000',
        one: '001',
        again: '011',
        both: '010',
        spare: '110',
      });
    }
  });

  it('leaves a choice of next states open', () => {
    const settled = (next) => scratchFile('settled.kiss2', `0 a a 0\n1 a b 0\n0 b ${next} 0\n1 b a 1\n- c c 1\n`);
    for (const name of ['sources/choice.kiss2', 'written/choice-encoded.kiss2']) {
      const allowed = ['a', 'b', 'c'].filter((next) => behavesAs(sample(name), settled(next)));
      assert.deepEqual(allowed, ['a', 'b'], name);
    }
  });

  it('states when the outputs are read', () => {
    for (const [name, expected] of [
      ['sources/sampled_parity.blif', [1, 2]],
      ['written/parity-optimized.blif', [1, 2]],
      ['comments/sampled.bench', [2, 3]],
    ]) {
      const { latency, period } = cliJson('optimize', sample(name));
      assert.deepEqual([latency, period], expected, name);
    }
  });

  it('suppresses what its comments list, and no more', () => {
    for (const [name, left] of [
      ['suppressed.kiss2', ['8 unreachable-state warning']],
      ['suppressed.vhd', ['10 unreachable-state warning']],
      ['suppressed.blif', []],
    ]) {
      assert.deepEqual(findings(`comments/${name}`), left, name);
      const unsuppressed = scratchFile(name, textOf(`comments/${name}`).replaceAll('fsm-lens-disable', ''));
      assert.ok(cliJson('check', unsuppressed).diagnostics.length > left.length, name);
    }
  });

  it('sets severities by the project file', () => {
    assert.deepEqual(findings('project').sort(), [
      '2 unspecified-inputs warning',
      '3 missing-code information',
      '3 trap-state error',
      '4 unreachable-state hint',
    ]);
    assert.equal(cli('check', sample('project')).status, 1);
  });

  it("keeps the editor's settings", () => {
    const stored = JSON.parse(textOf('settings.json'));
    const ajv = new Ajv({ strict: false });
    for (const [key, value] of Object.entries(stored)) {
      assert.ok(ajv.validate(contributes.configuration.properties[key] ?? false, value), key);
    }
    const expected = {
      results: { rules: { 'trap-state': 'error', 'unspecified-inputs': 'off' }, enumerationForm: 'syn_encoding' },
      analyseOn: 'save',
      pauseMs: 50,
      analysisSeconds: 20,
      commandSeconds: 30,
      previewLines: 5,
      library: 'cells/small.genlib',
      lenses: false,
      encoding: { seed: 7, bits: 'auto', goal: 'power', effort: 2, resetZero: true },
    };
    assert.deepEqual(cutTo(expected, readEditorSettings(nested(stored).fsmLens, 'vhdl')), expected);
  });
});
