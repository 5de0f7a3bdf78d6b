import type { Node } from 'ohm-js';
import grammar from '../../../../../grammars/vhdl.ohm-bundle';
import { type Span, spanOf } from '../../../model/text';
import { quoted } from '../../../model/wording';
import { cachedByText } from '../../piece-cache';
import type { Token } from './tokens';

/** A node of a shape's parse tree. It covers the tokens from `from` up to, but not including, `to`. */
interface Tree {
  readonly rule: string;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Tree[];
}

type ShapeMatch = { readonly tree: Tree } | { readonly failedAt: number; readonly expected: string };

/** Ohm recurses about a dozen calls deep for each level of parentheses. */
const MAX_NESTING = 60;
/** Ohm's memory grows with the length of a match. Longer phrases are tables of data, and are passed over. */
const MAX_PHRASE_TOKENS = 4000;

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
]);
const LEAVES = new Set(['token', 'balanced', 'passedOver', 'external', 'signature']);

/** For each offset of the shape that is being converted, the number of tokens before it. */
let tokensBefore: number[] = [];

const treesOf = (nodes: Node[]): Tree[] => nodes.flatMap((node) => (node as unknown as { trees(): Tree[] }).trees());

const semantics = grammar.createSemantics().addOperation<Tree[]>('trees', {
  _terminal: () => [],
  // Ohm lists an iteration of several terms column by column, so the order of the text has to be restored.
  _nonterminal(...nodes) {
    const children = LEAVES.has(this.ctorName) ? [] : treesOf(nodes).sort((a, b) => a.from - b.from);
    if (TRANSPARENT.has(this.ctorName)) return children;
    return [
      { rule: this.ctorName, from: tokensBefore[this.source.startIdx], to: tokensBefore[this.source.endIdx], children },
    ];
  },
  _iter: (...nodes) => treesOf(nodes),
});

const matchShape = cachedByText((key: string): ShapeMatch => {
  const [rule, shape] = key.split('\n');
  tokensBefore = [0];
  for (let offset = 0; offset < shape.length; offset++)
    tokensBefore.push(tokensBefore[offset] + (shape[offset] === ' ' ? 1 : 0));
  const match = grammar.match(shape, rule);
  if (match.failed()) return { failedAt: tokensBefore[match.getInterval().startIdx], expected: match.shortMessage };
  return { tree: (semantics(match) as unknown as { trees(): Tree[] }).trees()[0] };
});

/** A node of a parse tree, together with the tokens of one phrase that has its shape. */
export class Parsed {
  constructor(
    private readonly tree: Tree,
    private readonly phrase: readonly Token[],
  ) {}

  get rule(): string {
    return this.tree.rule;
  }

  get first(): Token {
    return this.phrase[this.tree.from];
  }

  get tokens(): Token[] {
    return this.phrase.slice(this.tree.from, this.tree.to);
  }

  get span(): Span {
    return spanOf(this.first, this.phrase[this.tree.to - 1]);
  }

  get children(): Parsed[] {
    return this.tree.children.map((child) => new Parsed(child, this.phrase));
  }

  all(rule: string): Parsed[] {
    return this.tree.children.filter((child) => child.rule === rule).map((child) => new Parsed(child, this.phrase));
  }

  find(rule: string): Parsed | undefined {
    const tree = this.tree.children.find((child) => child.rule === rule);
    return tree && new Parsed(tree, this.phrase);
  }

  /** A child that the grammar guarantees. */
  get(rule: string): Parsed {
    const child = this.find(rule);
    if (!child) throw new Error(`the grammar gave ${this.rule} no ${rule}`);
    return child;
  }
}

export interface Mismatch {
  readonly message: string;
  readonly span: Span;
  /** Set when the phrase is past a limit, and may well be valid. */
  readonly tooLarge?: true;
}

export function matchPhrase(tokens: readonly Token[], rule: 'phrase' | 'field' = 'phrase'): Parsed | Mismatch {
  let [depth, deepest, shape] = [0, 0, ''];
  for (const token of tokens) {
    if (token.shape === '(') deepest = Math.max(deepest, ++depth);
    else if (token.shape === ')') depth--;
    shape += `${token.shape} `;
  }
  if (deepest > MAX_NESTING || tokens.length > MAX_PHRASE_TOKENS) {
    const limit = deepest > MAX_NESTING ? `${MAX_NESTING} levels of parentheses` : `${MAX_PHRASE_TOKENS} tokens`;
    return {
      message: `This has more than ${limit}, so its value is taken as unknown.`,
      span: spanOf(tokens[0]),
      tooLarge: true,
    };
  }
  const match = matchShape(`${rule}\n${shape}`);
  if ('tree' in match) return new Parsed(match.tree, tokens);
  const closer = [')', ';', 'then', 'is', '=>', 'loop'].find((word) => match.expected.includes(`"${word} "`));
  const wanted = match.expected.includes('"9 "') ? 'an operand' : closer && `'${closer}'`;
  const culprit = tokens.at(match.failedAt);
  const last = tokens[tokens.length - 1];
  if (!culprit)
    return {
      message: `${wanted ? `Expected ${wanted}` : 'Something is missing'} after ${quoted(last.text)}.`,
      span: spanOf(last),
    };
  const hint = wanted && match.failedAt > 0 ? `: expected ${wanted}` : '';
  return { message: `Unexpected ${quoted(culprit.text)}${hint}.`, span: spanOf(culprit) };
}
