import type { Span } from '../../../model/text';
import type { Tree } from './shapes';
import type { Token } from './tokens';

/** The tokens that the symbols of one shape stand for. */
export interface Piece {
  readonly tokens: readonly Token[];
  /** The first token of each symbol, and then the token after the last symbol. */
  readonly starts: readonly number[];
  /** For each symbol that stands for parentheses with all that is in them, the items of their list. */
  readonly lists: readonly (readonly Parsed[] | undefined)[];
}

/** A node of a parse tree, together with the tokens of one phrase that has its shape. */
export class Parsed {
  constructor(
    private readonly tree: Tree,
    private readonly piece: Piece,
  ) {}

  get rule(): string {
    return this.tree.rule;
  }

  get first(): Token {
    return this.piece.tokens[this.piece.starts[this.tree.from]];
  }

  get last(): Token {
    return this.piece.tokens[this.piece.starts[this.tree.to] - 1];
  }

  get tokens(): Token[] {
    const { tokens, starts } = this.piece;
    return tokens.slice(starts[this.tree.from], starts[this.tree.to]);
  }

  get span(): Span {
    return { start: this.first.start, end: this.last.end };
  }

  get children(): readonly Parsed[] {
    const { tree, piece } = this;
    const list = tree.children.length === 0 ? piece.lists[tree.from] : undefined;
    return list ?? tree.children.map((child) => new Parsed(child, piece));
  }

  all(rule: string): Parsed[] {
    return this.children.filter((child) => child.rule === rule);
  }

  find(rule: string): Parsed | undefined {
    for (const child of this.tree.children) if (child.rule === rule) return new Parsed(child, this.piece);
    return undefined;
  }

  /** A child that the grammar guarantees. */
  get(rule: string): Parsed {
    const child = this.find(rule);
    if (!child) throw new Error(`the grammar gave ${this.rule} no ${rule}`);
    return child;
  }
}
