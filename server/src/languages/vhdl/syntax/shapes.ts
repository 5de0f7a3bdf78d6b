/** Runs the grammar on the shape of a phrase, or of a piece of one, and remembers the outcome. */
import type { Node } from 'ohm-js';
import grammar from '../../../../../grammars/vhdl.ohm-bundle';
import { cachedByText } from '../../piece-cache';

/** A node of a shape's parse tree. It covers the symbols from `from` up to, but not including, `to`. */
export interface Tree {
  readonly rule: string;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Tree[];
}

export type ShapeMatch =
  { readonly tree: Tree } | { readonly tree?: undefined; readonly failedAt: number; readonly expected: string };

export type StartRule = 'phrase' | 'field' | 'association' | 'interface';

/** Rules that only group, and leave no node in the tree. */
const TRANSPARENT = new Set([
  'list',
  'nonemptyListOf',
  'compound',
  'declaration',
  'simple',
  'suffix',
  'interface',
  'primary',
  'bounded',
  'target',
  'interfaceList',
  'associationList',
]);
const LEAVES = new Set([
  'token',
  'balanced',
  'passedOver',
  'external',
  'signature',
  'identifier',
  'binary',
  'unary',
  'literal',
]);

/** These trees count characters, not yet symbols. */
const treesOf = (nodes: Node[]): Tree[] => nodes.flatMap((node) => (node as unknown as { trees(): Tree[] }).trees());

const semantics = grammar.createSemantics().addOperation<Tree[]>('trees', {
  _terminal: () => [],
  // Ohm lists an iteration of several terms column by column, so the order of the text has to be restored.
  _nonterminal(...nodes) {
    const children = LEAVES.has(this.ctorName) ? [] : treesOf(nodes).sort((a, b) => a.from - b.from);
    if (TRANSPARENT.has(this.ctorName)) return children;
    return [{ rule: this.ctorName, from: this.source.startIdx, to: this.source.endIdx, children }];
  },
  _iter: (...nodes) => treesOf(nodes),
});

function matcherFor(start: StartRule): (shape: string) => ShapeMatch {
  return cachedByText((shape: string): ShapeMatch => {
    const symbolsBefore = [0];
    for (let offset = 0; offset < shape.length; offset++)
      symbolsBefore.push(symbolsBefore[offset] + (shape[offset] === ' ' ? 1 : 0));
    const match = grammar.match(shape, start);
    if (match.failed()) return { failedAt: symbolsBefore[match.getInterval().startIdx], expected: match.shortMessage };
    const counted = ({ rule, from, to, children }: Tree): Tree => ({
      rule,
      from: symbolsBefore[from],
      to: symbolsBefore[to],
      children: children.map(counted),
    });
    return { tree: counted(treesOf([semantics(match) as unknown as Node])[0]) };
  });
}

export const MATCHERS: Readonly<Record<StartRule, (shape: string) => ShapeMatch>> = {
  phrase: matcherFor('phrase'),
  field: matcherFor('field'),
  association: matcherFor('association'),
  interface: matcherFor('interface'),
};
