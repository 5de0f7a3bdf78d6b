import type { Span, Word } from '../../../model/text';

export interface Token extends Word {
  /** How the grammar sees it: a reserved word or a delimiter as itself, and otherwise one of N, 9, C, S and B. */
  readonly shape: string;
  /** What it is compared by: its text, in lower case where VHDL ignores case. */
  readonly key: string;
}

export const RESERVED = new Set(
  `abs access after alias all and architecture array assert attribute begin block body buffer bus case component
  configuration constant context disconnect downto else elsif end entity exit file for force function generate generic
  group guarded if impure in inertial inout is label library linkage literal loop map mod nand new next nor not null of
  on open or others out package parameter port postponed procedure process protected pure range record register reject
  rem report return rol ror select severity shared signal sla sll sra srl subtype then to transport type unaffected
  units until use variable wait when while with xnor xor`.split(/\s+/),
);

/** Words that VHDL-2008 reserves for PSL and for `force`, and that older code may use as names. */
export const RESERVED_IN_2008 = new Set(
  `assume assume_guarantee cover default fairness property release restrict restrict_guarantee sequence strong vmode
  vprop vunit`.split(/\s+/),
);

const PATTERNS = [
  /--[^\r\n]*|\/\*[^]*?(?:\*\/|$)/,
  /`[^\r\n]*/,
  /\d*[us]?[boxd]"[^"\r\n]*"/,
  /\p{L}[\p{L}\p{M}\d_]*|\\(?:[^\\\r\n]|\\\\)+\\/u,
  /\d[\d_]*(?:#[\da-f_.]+#|\.\d[\d_]*)?(?:e[+-]?\d+)?/,
  /"(?:[^"\r\n]|"")*"/,
  /\?\/=|\?<=|\?>=|\?\?|\?=|\?<|\?>|=>|\*\*|:=|\/=|>=|<=|<>|<<|>>|[^\s\u200b\p{Cc}]/u,
];
const TOKEN = new RegExp(PATTERNS.map(({ source }) => `(${source})`).join('|'), 'giu');
const SHAPES = ['comment', 'directive', 'B', 'N', '9', 'S'];

export interface Lexed {
  readonly tokens: readonly Token[];
  readonly comments: readonly Word[];
  /** Tool directives, which start with a backtick. */
  readonly directives: readonly Word[];
}

/** Splits a text into tokens. A character that belongs to none is a token by itself, which the grammar rejects. */
export function tokenize(source: string): Lexed {
  const lexed = { tokens: [] as Token[], comments: [] as Word[], directives: [] as Word[] };
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    let text = match[0];
    let group = 1;
    while (match[group] === undefined) group++;
    let shape = SHAPES[group - 1] ?? text;
    const start = match.index;
    // After a name a tick starts an attribute or a qualified expression, as in std_logic'('1').
    if (
      text === "'" &&
      source[start + 2] === "'" &&
      !['N', ')', ']', 'all'].includes(lexed.tokens.at(-1)?.shape ?? '')
    ) {
      [text, shape] = [source.slice(start, start + 3), 'C'];
      pattern.lastIndex = start + 3;
    }
    const end = start + text.length;
    if (shape === 'comment') lexed.comments.push({ text, start, end });
    else if (shape === 'directive') lexed.directives.push({ text, start, end });
    else {
      const key = shape === 'C' || text[0] === '\\' ? text : text.toLowerCase();
      lexed.tokens.push({ text, start, end, key, shape: shape === 'N' && RESERVED.has(key) ? key : shape });
    }
  }
  return lexed;
}

/** The index of the first token that starts at or after an offset. */
export function tokenIndexAt(tokens: readonly Token[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function tokensIn(tokens: readonly Token[], span: Span): Token[] {
  return tokens.slice(tokenIndexAt(tokens, span.start), tokenIndexAt(tokens, span.end));
}
