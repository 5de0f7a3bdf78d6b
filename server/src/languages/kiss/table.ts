import type { Problem } from '../../model/design';
import type { Word } from '../../model/text';
import { counted, listed } from '../../model/wording';
import { commonWidth, strayCharacter } from '../cube-field';
import type { KissLine } from './parse';
import { type CountName, lineSpan, type Sections } from './sections';

/** A row whose fields could be told apart. `from` is absent, and `to` is empty, for `*`. */
export interface RowSyntax {
  readonly line: KissLine;
  readonly inputs: string;
  readonly from?: Word;
  readonly to: readonly Word[];
  readonly toField: Word;
  readonly outputs: string;
  /** Set when a cube is faulty, so that only the two states of the row are known. */
  readonly faulty: boolean;
}

export interface TableSyntax {
  readonly inputCount: number;
  readonly outputCount: number;
  readonly rows: readonly RowSyntax[];
  /** Lines in the table whose fields could not be told apart. */
  readonly broken: readonly KissLine[];
  /** Each state with every place in the rows that names it, in order of first appearance. */
  readonly mentions: ReadonlyMap<string, Word[]>;
  readonly problems: readonly Problem[];
}

function declaredCount(sections: Sections, name: CountName): number | undefined {
  const line = sections.counts.get(name);
  return line && Number(line.words[1].text);
}

/** Reads the rows. The widths are those of most rows, so a wrong header is one problem and not one for each row. */
export function readTable(sections: Sections): TableSyntax {
  const [inputFields, outputFields] = cubeFields(sections);
  const fieldCount = inputFields + 2 + outputFields;
  const whole = sections.rows.filter((line) => line.words.length === fieldCount);
  const broken = sections.rows.filter((line) => line.words.length !== fieldCount);
  const widthOf = (field: number, name: CountName): number =>
    commonWidth(
      whole.map((line) => line.words[field].text.length),
      declaredCount(sections, name),
    );
  const inputCount = inputFields && widthOf(0, '.i');
  const outputCount = outputFields && widthOf(fieldCount - 1, '.o');
  const parts = [inputFields ? 'inputs' : [], 'present state', 'next state', outputFields ? 'outputs' : []].flat();
  const problems: Problem[] = broken
    .filter((line) => line.kind === 'row')
    .map((line) => ({
      code: 'syntax-error',
      message: `A row has ${fieldCount} fields (${listed(parts)}), but this has ${line.words.length}.`,
      span: lineSpan(line),
    }));

  const isAny = wildcardTest(sections, whole, inputFields);
  const presentNames = new Set(whole.map((line) => line.words[inputFields].text));
  const mentions = new Map<string, Word[]>();
  const rows = whole.map((line): RowSyntax => {
    const [fromField, toField] = line.words.slice(inputFields);
    const inputs = inputFields ? line.words[0] : undefined;
    const outputs = outputFields ? line.words[fieldCount - 1] : undefined;
    const faults = [cubeProblem(inputs, inputCount, 'input'), cubeProblem(outputs, outputCount, 'output')].flat();
    problems.push(...faults);
    const from = isAny(fromField) ? undefined : fromField;
    const to = isAny(toField) ? [] : presentNames.has(toField.text) ? [toField] : choicesIn(toField);
    for (const word of from ? [from, ...to] : to) {
      if (!mentions.get(word.text)?.push(word)) mentions.set(word.text, [word]);
    }
    const faulty = faults.length > 0;
    return { line, inputs: inputs?.text ?? '', from, to, toField, outputs: outputs?.text ?? '', faulty };
  });
  return { inputCount, outputCount, rows, broken, mentions, problems };
}

/** How many fields the input and the output cube take: a machine without inputs or outputs leaves that field out. */
function cubeFields(sections: Sections): [number, number] {
  const lengths = sections.rows.map((line) => line.words.length);
  const inputs = declaredCount(sections, '.i') === 0 ? 0 : 1;
  const outputs = declaredCount(sections, '.o') === 0 ? 0 : 1;
  return commonWidth(lengths, inputs + 2 + outputs) === 4 ? [1, 1] : [inputs, outputs];
}

/** `*` and `-` stand for any state. So does NOVA's `ANY`, unless the file treats that as a name. */
function wildcardTest(sections: Sections, rows: readonly KissLine[], firstState: number): (word: Word) => boolean {
  const fields = new Set(rows.flatMap((line) => [line.words[firstState].text, line.words[firstState + 1].text]));
  fields.delete('*');
  fields.delete('-');
  const anyIsName =
    declaredCount(sections, '.s') === fields.size ||
    sections.reset?.words[1].text === 'ANY' ||
    sections.codes.some(({ state }) => state.text === 'ANY');
  return ({ text }) => text === '*' || text === '-' || (text === 'ANY' && !anyIsName);
}

function cubeProblem(field: Word | undefined, width: number, port: string): Problem[] {
  if (!field) return [];
  const stray = strayCharacter(field, '01-', `An ${port} cube`);
  if (stray) return [stray];
  if (field.text.length === width) return [];
  const message = `The table has ${counted(width, port)}, but this row gives ${field.text.length}.`;
  return [{ code: 'wrong-width', message, span: field }];
}

/** The states of a next-state field such as `a,b`, of which any one will do. */
function choicesIn(field: Word): Word[] {
  const names = [...field.text.matchAll(/[^,]+/g)];
  return names.length === 0
    ? [field]
    : names.map((name) => ({
        text: name[0],
        start: field.start + name.index,
        end: field.start + name.index + name[0].length,
      }));
}
