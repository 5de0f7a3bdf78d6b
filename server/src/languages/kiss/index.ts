/**
 * The KISS2 format. Lines are parsed, sorted into sections, read as a table, checked against the headers, and built
 * into a machine.
 */
import type { Design, Problem, SourceMachine, Syntax } from '../../model/design';
import type { MachineChange } from '../../model/machine';
import { Refusal } from '../../model/refusal';
import type { TextEdit } from '../../model/text';
import { figure } from '../../model/wording';
import { MAX_WIDTH } from '../cube-field';
import type { Language, ReadContext } from '../language';
import { parseLines } from '../lines';
import { formatKiss } from './format';
import { checkHeaders } from './headers';
import { buildMachine } from './machine';
import { type KissLine, parseKissLine } from './parse';
import { type KissSource, rewriteKiss } from './rewrite';
import { lineSpan, sortIntoSections } from './sections';
import { readTable } from './table';
import { writeKiss } from './write';

function readSource(text: string, lines: readonly KissLine[]): KissSource & Syntax & { usable: boolean } {
  const sections = sortIntoSections(lines);
  const table = readTable(sections);
  const problems: Problem[] = [...sections.problems, ...table.problems, ...checkHeaders(sections, table)];
  const tooWide = table.rows.length > 0 && Math.max(table.inputCount, table.outputCount) > MAX_WIDTH;
  const first = lines.find((line) => line.kind !== 'blank');
  if (tooWide) {
    const message = `The table has more inputs or outputs than the limit of ${figure(MAX_WIDTH)}.`;
    problems.push({ code: 'wrong-width', message, span: lineSpan(table.rows[0].line) });
  } else if (first && table.mentions.size === 0 && table.broken.length === 0) {
    problems.push({ code: 'syntax-error', message: 'The table has no row that names a state.', span: lineSpan(first) });
  }
  const comments = lines.flatMap((line) => line.comment ?? []);
  return { text, lines, sections, table, problems, comments, usable: table.mentions.size > 0 && !tooWide };
}

export interface TableSource extends SourceMachine {
  /** As `rewrite`, for a caller that changes the logic beside the table to match. */
  rewriteBesideLogic(change: MachineChange): TextEdit[];
}

export interface TableDesign extends Design {
  readonly machines: readonly TableSource[];
}

/** Reads a state table from some of the lines of `text`. */
export function readKissLines(text: string, lines: readonly KissLine[], context: ReadContext): TableDesign {
  const source = readSource(text, lines);
  const { problems, comments } = source;
  if (!source.usable) return { problems, comments, machines: [] };
  const machine = buildMachine(source.sections, source.table, context);
  const rewriteBesideLogic = (change: MachineChange): TextEdit[] => rewriteKiss(source, machine, change);
  const rewrite = (change: MachineChange): TextEdit[] => {
    if (source.sections.hasLogic)
      throw new Refusal('The file also holds the encoded logic, which would no longer match the table.');
    return rewriteBesideLogic(change);
  };
  return { problems, comments, machines: [{ machine, rewrite, rewriteBesideLogic }] };
}

export const kiss2: Language = {
  id: 'kiss2',
  extensions: ['.kiss2', '.kiss'],
  checkSyntax: (text, { budget }) => readSource(text, parseLines(text, parseKissLine, budget)),
  read: (text, context) => readKissLines(text, parseLines(text, parseKissLine, context.budget), context),
  directives: '.i .o .p .s .r .ilb .ob .e .model .inputs .outputs .start_kiss .end_kiss .code .end'.split(' '),
  format: (text, { budget }) => formatKiss(text, parseLines(text, parseKissLine, budget)),
  // A table has no clock, so either edge will do.
  latchKinds: ['re', 'fe'],
  writeMachine: writeKiss,
};
