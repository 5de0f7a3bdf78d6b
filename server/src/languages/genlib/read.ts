/** The genlib format of SIS and ABC: a library of cells, each with an area, a formula and delays. */
import type { Node } from 'ohm-js';
import grammar from '../../../../grammars/genlib.ohm-bundle';
import { unique } from '../../logic/collections';
import type { Cell, Pin } from '../../model/cell';
import { Refusal } from '../../model/refusal';
import { LineIndex } from '../../model/text';

const MAX_PARENTHESES = 40;

interface Formula {
  readonly names: readonly string[];
  valueAt(valueOf: (name: string) => boolean): boolean;
}

interface Operations {
  formula(): Formula;
  pin(): Pin;
  cell(): Cell;
}

const operations = (node: unknown): Operations => node as Operations;
const unquoted = (word: Node): string => word.sourceString.replace(/^"(.*)"$/, '$1');

function joined(list: Node, join: (values: boolean[]) => boolean): Formula {
  const parts = list.asIteration().children.map((child) => operations(child).formula());
  return {
    names: parts.flatMap(({ names }) => names),
    valueAt: (valueOf) => join(parts.map((part) => part.valueAt(valueOf))),
  };
}

const semantics = grammar
  .createSemantics()
  .addOperation<Formula>('formula()', {
    Sum: (list) => joined(list, (values) => values.includes(true)),
    Xor: (list) => joined(list, (values) => values.filter(Boolean).length % 2 === 1),
    Product: (list) => joined(list, (values) => !values.includes(false)),
    Factor(before, atom, after) {
      const inner = operations(atom).formula();
      const isInverted = (before.numChildren + after.numChildren) % 2 === 1;
      return { names: inner.names, valueAt: (valueOf) => inner.valueAt(valueOf) !== isInverted };
    },
    Atom_group: (_open, sum, _close) => operations(sum).formula(),
    name(_) {
      const name = this.sourceString;
      return /^CONST[01]$/.test(name)
        ? { names: [], valueAt: () => name === 'CONST1' }
        : { names: [name], valueAt: (valueOf) => valueOf(name) };
    },
  })
  .addOperation<Pin>('pin()', {
    Pin(_pin, name, _phase, load, _most, rise, risePerLoad, fall, fallPerLoad) {
      const [up, upMore, down, downMore] = [rise, risePerLoad, fall, fallPerLoad].map((node) =>
        Number(node.sourceString),
      );
      return { name: unquoted(name), load: Number(load.sourceString), delay: Math.max(up + upMore, down + downMore) };
    },
  })
  .addOperation<Cell>('cell()', {
    Cell(_gate, name, area, _output, _equals, sum, _end, pinList) {
      const formula = operations(sum).formula();
      const names = unique(formula.names);
      const listed = pinList.children.map((child) => operations(child).pin());
      const pins = names.map((pin) => ({
        load: 1,
        delay: 1,
        ...listed.find((own) => own.name === pin || own.name === '*'),
        name: pin,
      }));
      return {
        name: unquoted(name),
        area: Number(area.sourceString),
        pins,
        valueAt: (values) => formula.valueAt((pin) => values[names.indexOf(pin)]),
      };
    },
  });

/** The gates of a library. Its latches are passed over. */
export function readGenlib(path: string, text: string): Cell[] {
  const code = text.replace(/#[^\r\n]*/g, (comment) => ' '.repeat(comment.length));
  const starts = [...code.matchAll(/(?<=^\s{0,80})(GATE|LATCH)\s/gim)];
  const cells = starts.flatMap(({ 1: keyword, index }, position) => {
    if (keyword.toUpperCase() === 'LATCH') return [];
    const piece = code.slice(index, starts.at(position + 1)?.index);
    const match = piece.split('(').length > MAX_PARENTHESES ? undefined : grammar.match(piece);
    if (match?.succeeded()) return operations(semantics(match)).cell();
    const line = new LineIndex(text).lineAt(index + (match?.failed() ? match.getInterval().startIdx : 0)) + 1;
    const cause = match
      ? 'a cell is GATE NAME AREA OUTPUT=FORMULA; and then PIN lines of eight fields'
      : `a cell has over ${MAX_PARENTHESES} parentheses`;
    throw new Refusal(`${path}:${line}: ${cause}.`);
  });
  if (cells.length === 0) throw new Refusal(`${path} has no GATE, so it is not a genlib library.`);
  return cells;
}
