/** The first pass over BLIF: lines become statements, and statements models, before any net is looked at. */
import grammar from '../../../../grammars/blif.ohm-bundle';
import type { Budget } from '../../logic/budget';
import { type Span, spanOf, type Word } from '../../model/text';
import { classifier, type Fields, MAX_FIELDS_MATCHED, PLAIN_FIELD, splitFields } from '../netlist/fields';

type Kind =
  | 'model'
  | 'search'
  | 'nets'
  | 'names'
  | 'latch'
  | 'instance'
  | 'connection'
  | 'marker'
  | 'table'
  | 'attribute'
  | 'row'
  | 'unknown';

/** A row of a gate. */
export interface CoverRow extends Fields {
  /** The first field, in pieces where a backslash cuts it. */
  readonly cube: readonly Word[];
}

/** A directive with the rows under it. */
export interface Statement extends Fields {
  readonly kind: Kind | 'malformed';
  readonly directive: string;
  readonly rows: CoverRow[];
}

export interface Model {
  readonly name?: Word;
  /** Its first line. */
  readonly head: Span;
  readonly statements: Statement[];
  /** The statements after `.exdc`. */
  dontCares?: Statement[];
  /** The lines from `.start_kiss` to `.end_kiss`. */
  table?: Span;
  /** The `.exdc` or `.end` that its own statements stop at. */
  closing?: Span;
  /** Set if it has an `.end` line. */
  isEnded?: boolean;
  end: number;
}

const classify = classifier<Kind>(grammar);
const LATCH_WORD = /^(re|fe|ah|al|as|[0-3])$/;

/** Other spellings that SIS and its descendants read or write. */
const SYNONYMS = new Map([
  ['.input', '.inputs'],
  ['.output', '.outputs'],
  ['.clocks', '.clock'],
]);

function directiveOf({ words }: Fields): string {
  const written = words[0].text.toLowerCase();
  return SYNONYMS.get(written) ?? written;
}

function shapeOf(words: readonly Word[]): string {
  const first = words[0].text.startsWith('.') ? words[0].text.toLowerCase() : 'n';
  const rest = words
    .slice(1, MAX_FIELDS_MATCHED)
    .map(({ text }) => (first === '.latch' && LATCH_WORD.test(text) ? text : 'n'));
  return `${[first, ...rest].join(' ')} `;
}

/** A backslash parts two names, but may also fall inside a cube, which then runs on up to the row's last field. */
function cubePieces(text: string, { words }: Fields): readonly Word[] {
  const pieces = words.slice(0, -1);
  const isCut = (piece: Word, index: number): boolean => text.slice(pieces[index].end, piece.start).includes('\\');
  return pieces.slice(1).every(isCut) ? pieces : pieces.slice(0, 1);
}

export interface BlifFile {
  readonly models: Model[];
  readonly comments: Word[];
  /** The `.search` lines, which belong to no model. */
  readonly searches: Fields[];
  readonly strays: Fields[];
}

/** Cuts a file into its models. `.model` and `.end` may be left out. */
export function readModels(text: string, budget: Budget): BlifFile {
  const { lines, comments } = splitFields(text, PLAIN_FIELD, true, budget);
  const [models, searches, strays]: [Model[], Fields[], Fields[]] = [[], [], []];
  let model: Model | undefined;
  let tableStart: Span | undefined;
  for (const line of lines) {
    const [kind, directive] = [classify(shapeOf(line.words)), directiveOf(line)];
    if (model && tableStart && kind !== 'model' && directive !== '.end') {
      model.table = spanOf(tableStart, line);
      model.end = line.end;
      if (directive === '.end_kiss') tableStart = undefined;
      continue;
    }
    tableStart = directive === '.start_kiss' ? line : undefined;
    if (kind === 'search') {
      searches.push(line);
      continue;
    }
    if (!model && (kind === 'row' || (kind !== 'model' && models.length > 0))) {
      if (directive !== '.end') strays.push(line);
      continue;
    }
    if (!model || kind === 'model')
      models.push(
        (model = {
          name: kind === 'model' ? line.words[1] : undefined,
          head: spanOf(line),
          statements: [],
          end: line.end,
        }),
      );
    const statements = model.dontCares ?? model.statements;
    model.end = line.end;
    if (directive === '.end' || directive === '.exdc') model.closing ??= line;
    model.isEnded = directive === '.end';
    if (model.isEnded) model = undefined;
    else if (directive === '.exdc') model.dontCares = [];
    else if (kind === 'row' && ['names', 'malformed'].includes(statements.at(-1)?.kind ?? ''))
      statements.at(-1)?.rows.push({ ...line, cube: cubePieces(text, line) });
    else statements.push({ ...line, kind, directive, rows: [] });
  }
  return { models, comments, searches, strays };
}
