import { unique } from '../../../logic/collections';
import { isDropped, type MachineChange } from '../../../model/machine';
import { Refusal } from '../../../model/refusal';
import { encloses, type Span } from '../../../model/text';
import { writtenByState } from '../machines/state-sources';
import { isDontCare, type Subject } from '../machines/subject';
import { type Term, valueCone } from '../semantics/term';
import { type Home, widthOf } from '../semantics/types';
import { tokensIn } from '../syntax/tokens';
import { allBodies, allStatements } from '../syntax/walk';
import type { Eraser } from './eraser';

const MAX_INTEGER_BITS = 30;

export function codeLiteral({ type }: Subject, code: string): string {
  return type.kind === 'integer' ? `${parseInt(code, 2)}` : `"${code}"`;
}

/** Gives a vector's or an integer's constants and bare literals new codes, and all that holds a state the new width. */
export function rewriteConstantCodes(
  subject: Subject,
  change: MachineChange,
  codes: readonly string[],
  eraser: Eraser,
  requireOwn: (home: Home) => void,
): void {
  const width = codes[0].length;
  if (subject.type.kind === 'integer' && width > MAX_INTEGER_BITS)
    throw new Refusal(`An integer cannot hold a code of ${width} bits.`);
  const set = (span: Span, text: string): void => {
    if (!eraser.isEdited(span)) eraser.replace(span, text);
  };
  if (width > widthOf(subject.type) || (subject.type.kind === 'integer' && subject.values.length < 2 ** width))
    coverUnusedCodes(subject, set);
  writtenByState(subject).forEach((written, state) => {
    for (const { site } of isDropped(change, state) ? [] : written) {
      const place = site?.constant ? site.constant.declaration.initial : site?.expression;
      if (!site || !place) throw new Refusal('One of its states is computed, and not written as a constant.');
      requireOwn(site.constant?.home ?? site.home);
      set(place, codeLiteral(subject, codes[state]));
    }
  });
  if (width !== widthOf(subject.type) || subject.type.kind === 'integer') resize(subject, width, set, requireOwn);
}

function resize(
  subject: Subject,
  width: number,
  set: (span: Span, text: string) => void,
  requireOwn: (home: Home) => void,
): void {
  const { run, resolve, registers } = subject.netlist;
  const { text, tokens } = run.home.file;
  for (const { site, args } of subject.written.filter(isDontCare)) {
    if (site?.expression.kind === 'literal')
      set(site.expression, `"${(args.find((bit) => !bit.isConstant)?.name[1] ?? '-').repeat(width)}"`);
  }
  const cone = new Set(valueCone(subject.next ?? run.terms.false));
  const sites = new Set<Span | undefined>(
    subject.written.flatMap(({ site }) => [site?.expression, site?.constant?.declaration.initial]),
  );
  const carries = (value: Term): boolean =>
    value.isConstant ? sites.has(value.site?.expression ?? run.home.unit) : cone.has(resolve(value));
  const holders = [...cone].flatMap(({ cell }) => (cell && registers.has(cell) ? cell.type : []));
  const types = [
    subject.type,
    ...holders,
    ...run.trace.typed.filter(({ value }) => carries(value)).map(({ type }) => type),
  ];
  const constraints = types.flatMap(({ constraint }) => constraint ?? []);
  for (const { home } of constraints) requireOwn(home);
  for (const range of unique(constraints.map((constraint) => constraint.range))) {
    const isUpperCase = /\b(DOWN)?TO\b/.test(text.slice(range.start, range.end));
    const written = subject.type.kind === 'integer' ? `0 to ${2 ** width - 1}` : `${width - 1} downto 0`;
    if (range.kind !== 'attribute') set(range, isUpperCase ? written.toUpperCase() : written);
  }
  const oldWidth = widthOf(subject.type);
  const hasOldLiteral = (span: Span): boolean =>
    tokensIn(tokens, span).some(
      (token) => token.shape === 'S' && token.text.length === oldWidth + 2 && /^"[01]+"$/.test(token.text),
    );
  if (subject.type.kind !== 'integer' && run.trace.skipped.some(hasOldLiteral))
    throw new Refusal('Code that is never run here may hold a state as a bare literal.');
}

/** A case that listed every value of the old type needs an `others` for the new. Its last arm becomes that. */
function coverUnusedCodes(subject: Subject, set: (span: Span, text: string) => void): void {
  const sites = subject.written.flatMap(({ site }) => site?.expression ?? []);
  for (const statement of allBodies(subject.netlist.run.home.unit).flatMap(allStatements)) {
    const choices = statement.kind === 'case' ? (statement.arms.at(-1)?.choices ?? []) : [];
    if (choices.length > 0 && choices.every((choice) => sites.some((site) => encloses(choice, site)))) {
      set({ start: choices[0].start, end: choices[choices.length - 1].end }, 'others');
    }
  }
}
