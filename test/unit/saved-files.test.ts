import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { convertCircuit } from '../../server/src/features/rewrite/convert';
import { diagnose } from '../../server/src/features/rules/diagnostics';
import { fixAll } from '../../server/src/features/rewrite/fixes';
import { decode } from '../../server/src/host/text-file';
import { cliJson, scratchFile } from '../support/cli';
import { fixture, open } from '../support/designs';

const ring = open(fixture('ring_counter.blif'), 'a.blif');
const SAMPLES = {
  kiss2: `# café\n${fixture('vending.kiss2')}`,
  vhd: `-- café\n${fixture('twin_branches.vhd')}`,
  blif: `# café\n${fixture('ring_counter.blif')}`,
  bench: `# café\n${convertCircuit(ring, ring.circuits[0].circuit, 'a.bench')}`,
  pla: `# café\n${fixture('select_new.pla')}`,
};

const same = (text) => text;
const TYPINGS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'blank lines': (text) => `\n${text.replaceAll('\n', ' \n\n')}`,
  'no final newline': (text) => text.trimEnd(),
  'upper-case directives': (text) => text.replace(/^\.\w+|\b(process|case|when|end)\b/gm, (word) => word.toUpperCase()),
};
const ENCODINGS = [
  ['utf8', true],
  ['utf16le', true],
  ['utf16be', true],
  ['utf16le', false],
  ['latin1', false],
  ['win1252', false],
];

function meaning(inspection) {
  return {
    findings: diagnose(inspection).diagnostics.map(({ code }) => code),
    machines: inspection.machines.map(({ machine, classes, unreachable }) => [
      machine.states.map(({ name }) => name),
      classes,
      unreachable,
    ]),
    circuits: inspection.circuits.map(({ circuit }) =>
      circuit.gates.map(({ output, inputs, cubes }) => [output, inputs, cubes]),
    ),
  };
}

describe('files as people save them', () => {
  for (const [extension, clean] of Object.entries(SAMPLES)) {
    const read = (text) => open(text, `my design.${extension.toUpperCase()}`);
    const expected = meaning(read(clean));

    it(`reads ${extension} in any encoding`, () => {
      assert.equal(expected.machines.length + expected.circuits.length, 1);
      for (const [encoding, addBOM] of ENCODINGS)
        assert.equal(decode('a', iconv.encode(clean, encoding, { addBOM })).text, clean);
    });

    for (const [name, typed] of Object.entries({ plain: same, ...TYPINGS })) {
      it(`reads and fixes ${extension} with ${name}`, () => {
        assert.deepEqual(meaning(read(typed(clean))), expected);
        const { text } = fixAll(read(typed(clean)));
        assert.deepEqual(meaning(read(text)), meaning(read(fixAll(read(clean)).text)));
        assert.deepEqual(new Set(text.match(/\r\n?|\n/g)), new Set(typed(clean).match(/\r\n?|\n/g)));
      });
    }

    it(`names a title line above ${extension}`, () => {
      const titled = meaning(read(`My first design\n${clean}`));
      assert.match(titled.findings[0], /ignored-text|syntax-error/);
      if (titled.findings[0] === 'ignored-text')
        assert.deepEqual({ ...titled, findings: titled.findings.slice(1) }, expected);
    });
  }

  it('counts a column as one character', () => {
    const { diagnostics } = cliJson('check', scratchFile('accents é.kiss2', '- 😀é b 0\n- b b x\n- 😀é 😀é x\n'));
    assert.deepEqual(
      diagnostics.filter(({ line }) => line === 3).map(({ column }) => column),
      [9],
    );
  });
});
