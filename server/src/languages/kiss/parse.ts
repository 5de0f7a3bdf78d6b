import grammar from '../../../../grammars/kiss2.ohm-bundle';
import type { Word } from '../../model/text';
import { type Line, wordOf } from '../lines';
import { cachedByText } from '../piece-cache';

type Kind = 'count' | 'reset' | 'ports' | 'code' | 'model' | 'marker' | 'other' | 'row';
export type KissLine = Line<Kind>;

/** What the operations below add to Ohm's nodes. */
interface Operations {
  words(): Word[];
  kind(): Kind;
  line(): KissLine;
}

const operations = (node: unknown): Operations => node as Operations;

const semantics = grammar
  .createSemantics()
  .addOperation<Word[]>('words', {
    word(_characters) {
      return [wordOf(this)];
    },
    digits(_digits) {
      return [wordOf(this)];
    },
    keyword: (name) => [wordOf(name)],
    other: (_dot, name, rest) => [name, rest].flatMap((child) => operations(child).words()),
    argument: (_spaces, word) => operations(word).words(),
    _terminal: () => [],
    ending: (_spaces, _end) => [],
    _nonterminal: (...children) => children.flatMap((child) => operations(child).words()),
    _iter: (...children) => children.flatMap((child) => operations(child).words()),
  })
  .addOperation<Kind>('kind', {
    directive: (directive) => directive.ctorName as Kind,
    row: (_first, _rest) => 'row',
  })
  .addOperation<KissLine>('line', {
    line(_before, entry, _after, comment) {
      const content = entry.numChildren > 0 ? operations(entry.child(0)) : undefined;
      return {
        kind: content?.kind() ?? 'blank',
        words: content?.words() ?? [],
        comment: comment.numChildren > 0 ? wordOf(comment.child(0)) : undefined,
      };
    },
  });

/** Parses one line. The grammar takes any text, as a row or as an `other` directive if nothing better fits. */
export const parseKissLine = cachedByText((text: string): KissLine =>
  operations(semantics(grammar.match(text))).line(),
);
