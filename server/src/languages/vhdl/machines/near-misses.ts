import type { Problem } from '../../../model/design';
import { encloses, type Span, spanOf } from '../../../model/text';
import { quoted } from '../../../model/wording';
import type { Netlist } from '../semantics/netlist';
import { type Cell, valueLeaves } from '../semantics/term';
import { isSplit, type Type } from '../semantics/types';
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

function reasonFor(netlist: Netlist, cell: Cell): string | undefined {
  const register = netlist.registers.get(cell);
  const doubt = netlist.doubts.get(cell);
  if (!doubt && !register?.isClocked) return undefined;
  const missingType = unresolvedName(cell.type);
  if (missingType) return `the type ${quoted(missingType)} was not found in this file or its neighbours`;
  if (doubt || !register) return doubt;
  if (cell.type.kind === 'array' && cell.type.element.kind !== 'bit' && !isSplit(cell.type))
    return 'it is one of an array of registers whose length is not known, or is large';
  if (cell.type.kind === 'array' && typeof cell.type.bounds !== 'object') return 'its width is not known';
  const unknown = valueLeaves(register.next).find((leaf) => !leaf.isConstant && !leaf.cell);
  if (unknown?.operator === 'composite') return 'it is assigned in parts';
  const name = unknown?.name === 'as' ? unknown.args[0] : unknown;
  if (name?.operator === 'opaque' && name.args.length === 0) return `the value of ${quoted(name.name)} is not known`;
  return unknown
    ? 'its next value is computed, and not chosen among constants'
    : 'its next value comes from elsewhere, and does not branch on its own';
}

/** One note for each register that is used like a state machine's, but is not among those that were found. */
export function nearMisses(netlist: Netlist, found: ReadonlySet<Cell>, foundMentions: readonly Span[]): Problem[] {
  const { unit, file } = netlist.run.home;
  const cases = allBodies(unit)
    .flatMap(allStatements)
    .filter((statement) => statement.kind === 'case')
    .filter(
      (statement) =>
        looksLikeMachine(statement, file.text) &&
        !statement.arms[0].choices.some((choice) => foundMentions.some((mention) => encloses(choice, mention))),
    );
  const cells = [...new Set([...netlist.registers.keys(), ...netlist.doubts.keys()])].filter(
    (cell) => !found.has(cell),
  );
  const notes = new Map<string, Problem>();
  for (const { selector } of cases) {
    const text = file.text.slice(selector.start, selector.end).replace(/^\((.*)\)$/, '$1');
    const root = rootName(selector.kind === 'parenthesized' ? selector.operand : selector)?.key;
    const candidates = cells.filter(
      ({ name, origin }) =>
        origin?.token.key === root &&
        text
          .toLowerCase()
          .replace(/\(.*\)/, '')
          .startsWith(name.toLowerCase().replace(/\(.*\)/, '')),
    );
    const reason = candidates.flatMap((cell) => reasonFor(netlist, cell) ?? []).at(0);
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
