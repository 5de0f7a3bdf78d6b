/**
 * Matches a phrase in pieces, since Ohm is slow and few pieces are new. Parentheses count as one symbol, and each item
 * of their list is matched by itself. Operators and literals that the grammar treats alike are written alike.
 */
import { Parsed } from './parsed';
import { MATCHERS, type StartRule } from './shapes';
import type { Token } from './tokens';

const SYMBOLS = new Map(
  Object.entries({
    '* ': '= /= < > >= & * / ** mod rem sll srl sla sra rol ror ?= ?/= ?< ?<= ?> ?>=',
    '- ': '+ - and or xor nand nor xnor',
    'not ': 'not abs ??',
    'to ': 'to downto',
    'B ': 'B C',
  }).flatMap(([symbol, shapes]) => shapes.split(' ').map((shape) => [shape, symbol])),
);

/** After these words parentheses hold something else than associations or interfaces. */
const BEFORE_OTHER_LISTS = new Set(['is', 'array', 'process', 'block']);

const INTERFACE_WORDS = new Set([
  'signal',
  'variable',
  'constant',
  'file',
  'type',
  'package',
  'function',
  'procedure',
  'pure',
  'impure',
]);

/** The phrase's tree, if every piece of it matches. A phrase may still be right if one does not. */
export function matchInPieces(tokens: readonly Token[], rule: StartRule): Parsed | undefined {
  return new PieceMatcher(tokens).piece(rule);
}

class PieceMatcher {
  private position = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  /** Reads to the end of the phrase, or of an item of a list. */
  piece(rule: StartRule): Parsed | undefined {
    const { tokens } = this;
    const separator = rule === 'association' ? ',' : rule === 'interface' ? ';' : undefined;
    const starts: number[] = [];
    const lists: Parsed[][] = [];
    let shape = '';
    for (let depth = 0; this.position < tokens.length;) {
      const own = tokens[this.position].shape;
      if (separator && depth === 0 && (own === separator || own === ')')) break;
      starts.push(this.position++);
      if (own === '(' && !BEFORE_OTHER_LISTS.has(tokens[this.position - 2]?.shape)) {
        const itemRule = this.opensInterfaces() ? 'interface' : 'association';
        const items = this.list(itemRule);
        if (!items) return undefined;
        lists[starts.length - 1] = items;
        shape += itemRule === 'interface' ? 'I ' : 'P ';
        continue;
      }
      if (own === '(' || own === ')') depth += own === '(' ? 1 : -1;
      shape += this.symbolFor(own);
    }
    starts.push(this.position);
    const { tree } = MATCHERS[rule](shape);
    return tree && new Parsed(tree, { tokens, starts, lists });
  }

  private symbolFor(shape: string): string {
    if (shape === 'N') return 'N ';
    const after = this.tokens[this.position]?.shape;
    if ((shape === '9' && after !== 'N') || (shape === 'S' && after !== '(')) return 'B ';
    return SYMBOLS.get(shape) ?? `${shape} `;
  }

  /** Whether the list that starts here declares names: a colon comes before any other punctuation but commas. */
  private opensInterfaces(): boolean {
    for (let index = this.position; index < this.tokens.length; index++) {
      const { shape } = this.tokens[index];
      if (shape !== 'N' && shape !== ',') return shape === ':' || INTERFACE_WORDS.has(shape);
    }
    return false;
  }

  /** Reads the items after an opening parenthesis, and the closing one. */
  private list(rule: StartRule): Parsed[] | undefined {
    const items: Parsed[] = [];
    for (;;) {
      const item = this.piece(rule);
      const after = this.tokens.at(this.position++);
      if (!item || !after) return undefined;
      items.push(item);
      if (after.shape === ')') return items;
    }
  }
}
