import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Budget } from '../../server/src/logic/budget';
import { minimizeTable } from '../../server/src/logic/cover/minimize';
import { forAll, inCube, vectors, word } from '../support/properties';

const clash = (a, b) => [...a].some((bit, at) => bit !== '-' && b[at] !== '-' && bit !== b[at]);

/** Overlapping lines, less those that contradict an earlier one. */
const functions = fc
  .array(fc.record({ inputs: word('01-', 6), outputs: word('01-', 3) }), { minLength: 1, maxLength: 40, size: 'max' })
  .map((lines) =>
    lines.reduce(
      (kept, line) =>
        kept.every((k) => clash(k.inputs, line.inputs) || !clash(k.outputs, line.outputs)) ? [...kept, line] : kept,
      [],
    ),
  );

function implementsLines(cover, lines) {
  const value = (point, output) => cover.some((term) => term.outputs[output] === '1' && inCube(term.inputs, point));
  return lines.every(({ inputs, outputs }) =>
    vectors(6)
      .filter((point) => inCube(inputs, point))
      .every((point) => [...outputs].every((bit, output) => bit === '-' || value(point, output) === (bit === '1'))),
  );
}

describe('two-level minimization', () => {
  it('gives a cover of the function from which no term can be dropped', () => {
    forAll(functions, (lines) => {
      const cover = minimizeTable(lines, new Budget());
      assert.ok(implementsLines(cover, lines));
      cover.forEach((_, index) => assert.ok(!implementsLines(cover.toSpliced(index, 1), lines)));
    });
  });

  it('works across word boundaries', () => {
    forAll(functions, (lines) => {
      const wide = lines.map(({ inputs, outputs }) => ({
        inputs: '-'.repeat(13) + inputs,
        outputs: '-'.repeat(30) + outputs,
      }));
      const cover = minimizeTable(wide, new Budget());
      assert.ok(
        implementsLines(
          cover.map(({ inputs, outputs }) => ({ inputs: inputs.slice(13), outputs: outputs.slice(30) })),
          lines,
        ),
      );
    });
  });

  it('finds the three terms of a majority', () => {
    const lines = vectors(3).map((inputs) => ({ inputs, outputs: /1.*1/.test(inputs) ? '1' : '0' }));
    assert.deepEqual(
      minimizeTable(lines, new Budget())
        .map(({ inputs }) => inputs)
        .sort(),
      ['-11', '1-1', '11-'],
    );
  });
});
