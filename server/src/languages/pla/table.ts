/** The headers and rows of a PLA as they are written, before they are given a meaning. */
import grammar from '../../../../grammars/pla.ohm-bundle';
import type { Budget } from '../../logic/budget';
import type { TableLine } from '../../logic/cover/space';
import type { Problem } from '../../model/design';
import { replace, type Span, spanOf, type Word } from '../../model/text';
import { counted, figure, quoted } from '../../model/wording';
import { MAX_WIDTH, strayCharacter } from '../cube-field';
import { classifier, type Fields, MAX_FIELDS_MATCHED, PLAIN_FIELD, splitFields } from '../netlist/fields';

const classify = classifier<'count' | 'type' | 'labels' | 'marker' | 'unsupported' | 'unknown' | 'row'>(grammar);

/** Espresso's other spellings of `-`, `~` and `1`. */
const SYNONYMS: Record<string, string | undefined> = { 2: '-', 3: '~', 4: '1' };

export interface PlaRow extends TableLine {
  readonly span: Span;
}

export interface PlaTable {
  readonly inputCount: number;
  readonly outputCount: number;
  /** Which of the on-set (f), the don't cares (d) and the off-set (r) the rows give. */
  readonly type: string;
  readonly labels: ReadonlyMap<string, readonly Word[]>;
  readonly rows: readonly PlaRow[];
  readonly head?: Span;
  readonly problems: Problem[];
  readonly comments: readonly Word[];
}

function shapeOf({ words }: Fields): string {
  if (words[0].text.startsWith('.'))
    return `${words
      .slice(0, MAX_FIELDS_MATCHED)
      .map(({ text }) => text.slice(0, 40).toLowerCase())
      .join(' ')} `;
  return words
    .map(({ text }) => text)
    .join('')
    .replace(/[01234~|-]+/g, '0')
    .slice(0, MAX_FIELDS_MATCHED);
}

/**
 * Espresso reads as many labels as there are ports, over any number of lines. A list that is merely too short must not
 * swallow the first row, so labels that look like one count only if they complete the list and make no whole row.
 */
function continuesLabels(
  { words }: Fields,
  looksLikeRow: boolean,
  count: '.i' | '.o',
  labels: readonly Word[],
  settings: ReadonlyMap<string, Word>,
): boolean {
  const declared = (name: string): number => Number(settings.get(name)?.text ?? 0);
  const missing = declared(count) - labels.length;
  if (words[0].text.startsWith('.')) return false;
  if (!looksLikeRow) return words.length <= missing && !/^[01-]+$/.test(words[0].text);
  const isNumbered = labels.length > 0 && labels.every(({ text }) => /^\d+$/.test(text));
  const length = words.map(({ text }) => text).join('').length;
  return isNumbered && words.length === missing && length !== declared('.i') + declared('.o');
}

export function readPlaTable(text: string, budget: Budget): PlaTable {
  const { lines, comments } = splitFields(text, PLAIN_FIELD, true, budget);
  const problems: Problem[] = [];
  const report = (code: Problem['code'], message: string, span: Span): number =>
    problems.push({ code, message, span: spanOf(span) });
  const settings = new Map<string, Word>();
  const labels = new Map<string, Word[]>();
  const rowLines: Fields[] = [];
  let ended = false;
  let labelling: string | undefined;
  for (const line of lines) {
    const [kind, directive] = [classify(shapeOf(line)), line.words[0].text.toLowerCase()];
    const names = labels.get(labelling ?? '');
    if (names && continuesLabels(line, kind === 'row', labelling === '.ilb' ? '.i' : '.o', names, settings)) {
      names.push(...line.words);
      continue;
    }
    labelling = kind === 'labels' ? directive : undefined;
    if (kind === 'marker') ended = true;
    else if (ended) report('syntax-error', "This line comes after '.e', so it is not part of the table.", line);
    else if (kind === 'count' || kind === 'type') settings.set(directive, line.words[1]);
    else if (kind === 'labels') labels.set(directive, [...(labels.get(directive) ?? []), ...line.words.slice(1)]);
    else if (kind === 'unsupported')
      report('not-analysed', 'Tables with multiple-valued variables are not analysed.', line);
    else if (kind === 'unknown')
      report(
        'ignored-text',
        `${quoted(line.words[0].text)} is not a directive that is understood, and is passed over.`,
        line,
      );
    else if (directive.startsWith('.'))
      report(
        'syntax-error',
        `'${directive}' takes ${directive === '.type' ? 'one of f, r, fd, fr, dr and fdr' : 'one number'}.`,
        line,
      );
    else if (kind === 'malformed' && settings.size + rowLines.length === 0 && lines.length > 1)
      report('ignored-text', "This line is read as a title. Other tools need a '#' before it.", line);
    else rowLines.push(line);
  }
  const isMultipleValued = problems.some(({ code }) => code === 'not-analysed');
  const widthOf = (name: string, field: number): number =>
    Number(settings.get(name)?.text ?? rowLines.at(0)?.words.at(field)?.text.length ?? 0);
  const [inputCount, outputCount] = [widthOf('.i', 0), widthOf('.o', -1)];
  const tooWide = Math.max(inputCount, outputCount) > MAX_WIDTH;
  if (tooWide)
    report(
      'wrong-width',
      `The table has more inputs or outputs than the limit of ${figure(MAX_WIDTH)}.`,
      settings.get(inputCount > MAX_WIDTH ? '.i' : '.o') ?? rowLines[0],
    );
  const rows = tooWide || isMultipleValued ? [] : joinRows(rowLines, inputCount, outputCount, problems);

  const declared = settings.get('.p');
  if (declared && Number(declared.text) !== rows.length && problems.every(({ code }) => code === 'ignored-text')) {
    const correction = { title: `Change to '.p ${rows.length}'`, edit: replace(declared, `${rows.length}`) };
    problems.push({
      code: 'header-mismatch',
      message: `'.p' says ${declared.text}, but the table has ${counted(rows.length, 'row')}.`,
      span: spanOf(declared),
      correction,
    });
  }
  for (const [directive, count, noun] of [
    ['.ilb', inputCount, 'input'],
    ['.ob', outputCount, 'output'],
  ] as const) {
    const names = labels.get(directive) ?? [];
    if (names.length > 0 && names.length !== count)
      report(
        'header-mismatch',
        `This names ${counted(names.length, noun)}, but the table has ${count}.`,
        spanOf(names[0], names.at(-1)),
      );
  }
  const type = settings.get('.type')?.text.toLowerCase() ?? 'fd';
  return {
    inputCount,
    outputCount,
    type,
    labels,
    rows,
    head: lines.length > 0 ? spanOf(lines[0]) : undefined,
    problems,
    comments,
  };
}

/** Joins lines into rows. A row ends with a line, so a line that would run past its end shows the fault to be earlier. */
function joinRows(lines: readonly Fields[], inputCount: number, outputCount: number, problems: Problem[]): PlaRow[] {
  const width = inputCount + outputCount;
  const rows: PlaRow[] = [];
  let open: { bits: string; span: Span } | undefined;
  const close = (): void => {
    if (open?.bits.length === width && !open.bits.slice(0, inputCount).includes('~'))
      rows.push({ inputs: open.bits.slice(0, inputCount), outputs: open.bits.slice(inputCount), span: open.span });
    else if (open?.bits.length === width)
      problems.push({ code: 'syntax-error', message: "'~' can stand only among the outputs.", span: open.span });
    else if (open)
      problems.push({
        code: 'wrong-width',
        message: `A row has ${counted(inputCount, 'input')} and ${counted(outputCount, 'output')}, but this has ${open.bits.length} characters.`,
        span: open.span,
      });
    open = undefined;
  };
  for (const line of lines) {
    const stray = line.words
      .flatMap((word) => (/^[01234~|-]+$/.test(word.text) ? [] : (strayCharacter(word, '01-~|234', 'A row') ?? [])))
      .at(0);
    const bits = line.words
      .map(({ text }) => text)
      .join('')
      .replace(/[|234]/g, (character) => SYNONYMS[character] ?? '');
    if (open && open.bits.length + bits.length > width) close();
    if (stray) {
      problems.push(stray);
      open = undefined;
      continue;
    }
    open = { bits: (open?.bits ?? '') + bits, span: spanOf(open?.span ?? line, line) };
    if (open.bits.length >= width) close();
  }
  close();
  return rows;
}
