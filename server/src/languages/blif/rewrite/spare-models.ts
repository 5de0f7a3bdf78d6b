import { replace, type TextEdit } from '../../../model/text';
import type { LineEditor } from '../../netlist/rewrite';
import type { Model } from '../models';

/**
 * A model whose last instance is written out as gates becomes a design of its own. If it stands above one that was a
 * design before, it moves to the end of the file, since every tool takes the first for the design.
 */
export function spareModelEdits(
  editor: LineEditor,
  models: readonly Model[],
  roots: readonly Model[],
  edits: readonly TextEdit[],
): TextEdit[] {
  const above = models.slice(0, models.indexOf(roots[roots.length - 1])).filter((model) => !roots.includes(model));
  if (above.length === 0) return [];
  const replaced = new Set(edits.filter(({ start, end }) => start < end).map(({ start }) => start));
  const instances = models.flatMap(({ statements }) => statements.filter(({ directive }) => directive === '.subckt'));
  const used = new Set(
    instances.filter((instance) => !replaced.has(editor.linesOf(instance).start)).map(({ words }) => words.at(1)?.text),
  );
  const spare = above.filter(({ name }) => !used.has(name?.text));
  if (spare.length === 0) return [];
  const places = spare.map(({ head, end }) => editor.linesOf({ start: head.start, end }));
  const closing = ({ isEnded }: Model): string[] => (isEnded ? [] : ['.end']);
  const moved = spare.flatMap((model, position) => {
    const { start, end } = places[position];
    return ['', editor.text.slice(start, end).trimEnd(), ...closing(model)];
  });
  return [
    ...places.map((place) => replace(place, '')),
    ...editor.insert(editor.text.length, [...closing(models[models.length - 1]), ...moved], edits),
  ];
}
