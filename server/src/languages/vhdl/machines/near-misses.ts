import type { Problem } from '../../../model/design';
import { encloses, type Span, spanOf } from '../../../model/text';
import { quoted } from '../../../model/wording';
import type { Module } from '../../../rtl/module';
import { type Signal, valueLeaves } from '../../../rtl/term';
import { isSplit, type Type } from '../../../rtl/types';
import type { Expression, StatementOf } from '../syntax/ast';
import { allBodies, allStatements, rootName } from '../syntax/walk';

function nameKey(expression: Expression): string[] {
  return expression.kind === 'name' ? [expression.token.key] : [];
}

/** Whether the arms of a `case` assign two or more of its own choices, or parts of its selector, as those of a state machine do. */
function looksLikeMachine({ arms, selector }: StatementOf<'case'>, text: string): boolean {
  const spelled = ({ start, end }: Span): string => text.slice(start, end).toLowerCase();
  const choices = new Set(arms.flatMap((arm) => arm.choices.flatMap(nameKey)));
  const assignments = allStatements(arms.flatMap(({ body }) => body)).filter(
    (statement) => statement.kind === 'assign',
  );
  const toSlices = assignments.filter(
    ({ target, value }) =>
      target.kind === 'apply' && spelled(target.prefix) === spelled(selector) && value.kind === 'literal',
  );
  return (
    toSlices.length >= 2 ||
    new Set(assignments.flatMap(({ value }) => nameKey(value)).filter((key) => choices.has(key))).size >= 2
  );
}

function unresolvedName(type: Type): string | undefined {
  return type.kind === 'unknown' ? type.name : type.kind === 'array' ? unresolvedName(type.element) : undefined;
}

function reasonFor(module: Module, signal: Signal): string | undefined {
  const register = module.registers.get(signal);
  const doubt = module.whyUnknown.get(signal);
  if (!doubt && !register?.isClocked) return undefined;
  const missingType = unresolvedName(signal.type);
  if (missingType) return `the type ${quoted(missingType)} was not found in this file or its neighbours`;
  if (doubt || !register) return doubt;
  if (signal.type.kind === 'array' && signal.type.element.kind !== 'bit' && !isSplit(signal.type))
    return 'it is one of an array of registers whose length is not known, or is large';
  if (signal.type.kind === 'array' && typeof signal.type.bounds !== 'object') return 'its width is not known';
  const unknown = valueLeaves(register.next).find((leaf) => !leaf.isConstant && !leaf.signal);
  if (unknown?.operator === 'composite') return 'it is assigned in parts';
  const name = unknown?.name === 'as' ? unknown.args[0] : unknown;
  if (name?.operator === 'opaque' && name.args.length === 0) return `the value of ${quoted(name.name)} is not known`;
  return unknown
    ? 'its next value is computed, and not chosen among constants'
    : 'its next value comes from elsewhere, and does not branch on its own';
}

/** One note for each register that is used like a state machine's, but is not among those that were found. */
export function nearMisses(module: Module, found: ReadonlySet<Signal>, foundMentions: readonly Span[]): Problem[] {
  const { unit, file } = module.run.source;
  const cases = allBodies(unit)
    .flatMap(allStatements)
    .filter((statement) => statement.kind === 'case')
    .filter(
      (statement) =>
        looksLikeMachine(statement, file.text) &&
        !statement.arms[0].choices.some((choice) => foundMentions.some((mention) => encloses(choice, mention))),
    );
  const signals = [...new Set([...module.registers.keys(), ...module.whyUnknown.keys()])].filter(
    (signal) => !found.has(signal),
  );
  const notes = new Map<string, Problem>();
  for (const { selector } of cases) {
    const text = file.text.slice(selector.start, selector.end).replace(/^\((.*)\)$/, '$1');
    const root = rootName(selector.kind === 'parenthesized' ? selector.operand : selector)?.key;
    const candidates = signals.filter(
      ({ name, origin }) =>
        origin?.token.key === root &&
        text
          .toLowerCase()
          .replace(/\(.*\)/, '')
          .startsWith(name.toLowerCase().replace(/\(.*\)/, '')),
    );
    const reason = candidates.flatMap((signal) => reasonFor(module, signal) ?? []).at(0);
    if (reason && !notes.has(text.toLowerCase())) notes.set(text.toLowerCase(), notAnalysed(text, reason, selector));
  }
  return [...notes.values()];
}

export function notAnalysed(name: string, reason: string, span: Span): Problem {
  return {
    code: 'not-analysed',
    message: `The state machine ${quoted(name)} is not analysed: ${reason}.`,
    span: spanOf(span),
  };
}
