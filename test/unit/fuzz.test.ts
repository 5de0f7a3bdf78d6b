import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { attempt } from '../../server/src/features/rewrite/checked-rewrite';
import { convertCircuit } from '../../server/src/features/rewrite/convert';
import { fixAll } from '../../server/src/features/rewrite/fixes';
import { buildReport } from '../../server/src/features/document/report';
import { readGenlib } from '../../server/src/languages/genlib/read';
import { fixture, fixturePath, open } from '../support/designs';
import { forAll } from '../support/properties';

const PIECES = [
  ...'()\'";:=,-*01#\\.\n\r\t é😀\0',
  '',
  '999999999',
  '.end',
  '.subckt',
  '.exdc',
  '.code',
  'end',
  'when',
  'others',
  '=>',
  '<=',
];

/** Cuts, copies and replaces tokens and lines of a text. */
function mutations(texts) {
  const edit = fc.tuple(fc.boolean(), fc.nat(), fc.nat(2), fc.oneof(fc.nat(), fc.constantFrom(...PIECES)));
  return fc.tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 4 })).map(([clean, edits]) =>
    edits.reduce((text, [byLine, at, count, piece]) => {
      const parts = text.split(byLine ? /(?<=\n)/ : /\b/);
      return parts
        .toSpliced(at % parts.length, count, typeof piece === 'string' ? piece : parts[piece % parts.length])
        .join('');
    }, clean),
  );
}

function samples(extension) {
  if (extension !== 'bench')
    return readdirSync(fixturePath('.'))
      .filter((name) => name.endsWith(extension))
      .map(fixture);
  return samples('blif')
    .map((text) => open(text, 'a.blif'))
    .map((own) => convertCircuit(own, own.circuits[0].circuit, 'a.bench'));
}

describe('mutated files', () => {
  for (const extension of ['kiss2', 'vhd', 'blif', 'bench', 'pla']) {
    it(`reports on ${extension} within its text, and fixes or refuses`, () =>
      forAll(
        mutations(samples(extension)),
        (text) => {
          const inspection = open(text, `a.${extension}`);
          assert.deepEqual(inspection.unfinished, []);
          for (const { span, message } of buildReport(inspection, () => undefined).diagnostics) {
            assert.ok(span.start >= 0 && span.start <= span.end && span.end <= text.length, message);
            assert.doesNotMatch(message, /undefined|NaN|\[object/);
          }
          assert.equal(typeof fixAll(inspection).text, 'string');
        },
        250,
      ));
  }

  it('reads a cell library or refuses it', () =>
    forAll(mutations(samples('genlib')), (text) => {
      const outcome = attempt(() => readGenlib('a.genlib', text));
      assert.ok(outcome.length > 0 || outcome.refused.startsWith('a.genlib'));
    }));
});
