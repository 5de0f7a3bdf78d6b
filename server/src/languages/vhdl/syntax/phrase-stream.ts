import type { Budget } from '../../../logic/budget';
import type { Problem } from '../../../model/design';
import { type Span, spanOf } from '../../../model/text';
import { matchPhrase } from './match';
import { Parsed } from './parsed';
import type { Phrase } from './phrases';
import type { Token } from './tokens';

/** A phrase that was taken from the stream. It has no `node` if it did not match. */
export interface Taken extends Phrase, Span {
  readonly node?: Parsed;
  readonly label?: Token;
}

const PSL_WORDS = new Set(
  'always never eventually default property sequence assume cover restrict restrict_guarantee assume_guarantee fairness strong vunit vprop vmode next next_a next_e next_event abort before until_ { @'.split(
    ' ',
  ),
);
/** The words after `end` that say which construct it closes. */
const CLOSERS = new Set([
  'if',
  'case',
  'loop',
  'process',
  'generate',
  'block',
  'record',
  'component',
  'protected',
  'units',
  'for',
]);
const MAX_DEPTH = 200;

export class NestedTooDeeply extends Error {
  constructor(readonly span: Span) {
    super(`Constructs are nested more than ${MAX_DEPTH} deep here, so the rest of the file is passed over.`);
  }
}

/** The phrases of a file, with the syntax errors that were found in them so far. */
export class PhraseStream {
  readonly problems: Problem[] = [];
  /** Counts the faults of structure, so that a construct can tell whether one lay inside it. */
  structuralFaults = 0;
  private position = 0;
  private readonly open: string[] = [];
  private reportedAt = -Infinity;

  constructor(
    private readonly phrases: readonly Phrase[],
    private readonly budget: Budget,
  ) {}

  peek(ahead = 0): Phrase | undefined {
    return this.phrases[this.position + ahead];
  }

  /** The head of the next phrase, or '' at the end of the file. */
  get head(): string {
    return this.peek()?.head ?? '';
  }

  /** The word after `end` in the next phrase, if it names a kind of construct. */
  get closer(): string | undefined {
    const word = this.peek()?.tokens.find((token, index) => index > 0 && token.shape !== 'postponed')?.shape;
    return this.head === 'end' && word && CLOSERS.has(word) ? word : undefined;
  }

  /** From the start of a construct to the end of the last phrase taken. */
  since(start: Span): Span {
    return spanOf(start, this.phrases[this.position - 1].tokens.at(-1));
  }

  skip(): void {
    this.position++;
  }

  take(rule: 'phrase' | 'field' = 'phrase'): Taken {
    this.budget.check();
    const phrase = this.phrases[this.position++];
    const { tokens } = phrase;
    const label = rule === 'phrase' && tokens[0].shape === 'N' && tokens[1]?.shape === ':' ? tokens[0] : undefined;
    const match = matchPhrase(tokens, rule);
    const node = match instanceof Parsed ? (rule === 'field' ? match : match.children.at(-1)) : undefined;
    const taken = {
      tokens,
      head: phrase.head,
      start: tokens[0].start,
      end: tokens[tokens.length - 1].end,
      label,
      node,
    };
    if (match instanceof Parsed) return taken;
    if (match.tooLarge) this.problems.push({ code: 'ignored-text', message: match.message, span: match.span });
    else if (!isPsl(phrase)) this.report(match.message, match.span);
    return taken;
  }

  /** Takes a phrase that cannot stand here. */
  reject(where: string): Taken {
    const taken = this.take();
    if (taken.node) this.fault(`This does not belong ${where}.`, spanOf(taken.tokens[0]));
    return taken;
  }

  /** Takes the `begin` of a construct. */
  begin(start: Span): void {
    if (this.head === 'begin') this.skip();
    else this.fault("This has no 'begin'.", start);
  }

  /**
   * Reads a construct whose head was taken, and then its end. An `end` that names an outer construct is left for that
   * one, so a missing `end if` is one error and not the start of many.
   */
  nested<T>(closer: string | undefined, start: Span, read: () => T): T {
    if (this.open.push(closer ?? '') > MAX_DEPTH) throw new NestedTooDeeply(start);
    const result = read();
    this.open.pop();
    const found = this.closer;
    if (this.head === 'end' && found === closer) this.take();
    else {
      const forOuter = this.head !== 'end' || this.open.includes(found ?? '');
      this.fault(`This has no '${closer ? `end ${closer}` : 'end'}'.`, start);
      if (!forOuter) this.skip();
    }
    return result;
  }

  private fault(message: string, span: Span): void {
    this.reportPlacement(message, span);
    this.structuralFaults++;
  }

  /** Right after a broken phrase, or once the nesting is in doubt, a misplaced phrase is the same error again. */
  private reportPlacement(message: string, span: Span): void {
    if (this.structuralFaults === 0 && this.position > this.reportedAt + 1) this.report(message, span);
  }

  private report(message: string, span: Span): void {
    this.reportedAt = this.position;
    this.problems.push({ code: 'syntax-error', message, span });
  }
}

/** PSL, which VHDL-2008 embeds, is passed over. */
export function isPsl({ tokens, head }: Phrase): boolean {
  const start = tokens[1]?.shape === ':' ? 2 : 0;
  const startsAsPsl =
    head === 'N' && PSL_WORDS.has(tokens[start].key) && !['<=', ':='].includes(tokens[start + 1]?.shape);
  const hasArrow = (token: Token, index: number): boolean => token.shape === '-' && tokens[index + 1]?.shape === '>';
  return (
    startsAsPsl ||
    (head === 'assert' && tokens.some((token, index) => PSL_WORDS.has(token.key) || hasArrow(token, index)))
  );
}
