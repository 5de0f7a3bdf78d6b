/** What is assumed about code that cannot be followed: it reads all that it names, and writes all that it could. */
import type { Span } from '../../../model/text';
import { shortened } from '../../../model/wording';
import type { Expression, Statement } from '../syntax/ast';
import { type Token, tokensIn } from '../syntax/tokens';
import { allStatements, associated, rootName } from '../syntax/walk';
import type { Execution } from './execution';
import { cellsDenoted, readObject } from './names';
import type { Meaning, Scope } from './scope';
import { type Cell, subterms, type Term } from './term';
import { type Type, UNKNOWN } from './types';

/** What the names mean, with what the aliases among them name, and what the subprograms among them use. */
function reachedFrom(
  scope: Scope,
  tokens: readonly Token[],
  through: (meaning: Meaning) => boolean = () => true,
): Set<Meaning> {
  const lookUp = (where: Scope, names: readonly Token[]): Meaning[] =>
    names.flatMap(({ key, shape }) => (shape === 'N' ? where.lookUp(key) : []));
  const found = new Set(lookUp(scope, tokens));
  for (const meaning of found) {
    const span =
      meaning.kind === 'alias'
        ? meaning.target
        : meaning.kind === 'subprogram' && (meaning.declaration.impure || !meaning.declaration.result)
          ? meaning.declaration
          : undefined;
    if (!span || !('scope' in meaning) || !through(meaning)) continue;
    for (const inner of lookUp(meaning.scope, tokensIn(meaning.scope.home.file.tokens, span))) found.add(inner);
  }
  return found;
}

export function valuesNamedIn(run: Execution, scope: Scope, span: Span): Term[] {
  return [...reachedFrom(scope, tokensIn(scope.home.file.tokens, span))].flatMap((meaning) => {
    if (meaning.kind === 'value' && !meaning.constant) return meaning.value();
    return meaning.kind === 'object' ? readObject(run, meaning.cells) : [];
  });
}

export function unknownValue(run: Execution, scope: Scope, span: Span, type: Type = UNKNOWN): Term {
  const text = scope.home.file.text.slice(span.start, Math.min(span.end, span.start + 200));
  if (scope.home.file === run.home.file) run.trace.skipped.push(span);
  return run.fresh(shortened(text.replace(/\s+/g, ' '), 40), type, valuesNamedIn(run, scope, span));
}

export function cellsOf(value: Term): Cell[] {
  return [...subterms([value])].flatMap(({ cell }) => cell ?? []);
}

/** The cells that the names could stand for as targets. */
export function cellsNamed(scope: Scope, tokens: readonly Token[]): Cell[] {
  const isProcedure = (meaning: Meaning): boolean => meaning.kind !== 'subprogram' || !meaning.declaration.result;
  const cells = [...reachedFrom(scope, tokens, isProcedure)].flatMap((meaning) =>
    meaning.kind === 'object' ? cellsOf(meaning.cells) : [],
  );
  return cells.filter(
    ({ origin }) => !(origin?.declaration.objectClass === 'port' && origin.declaration.mode === 'in'),
  );
}

/** The names that a statement with a syntax error may assign: those before its last assignment sign, or else all. */
function targetsInBrokenText(tokens: readonly Token[]): Token[] {
  const signs = tokens.flatMap(({ shape }, index) => (shape === '<=' || shape === ':=' ? index : []));
  return tokens.slice(0, signs.at(-1));
}

/** The cells of the object or field that a name is a part of. */
function cellsAt(scope: Scope, name: Expression): Term | undefined {
  return (
    cellsDenoted(scope, name) ??
    (name.kind === 'select' || name.kind === 'apply' ? cellsAt(scope, name.prefix) : undefined)
  );
}

function possibleTargets(scope: Scope, statement: Statement): Cell[] {
  const tokensOf = (span: Span): Token[] => tokensIn(scope.home.file.tokens, span);
  const written = (name: Expression): Cell[] => {
    const [root, cells] = [rootName(name), cellsAt(scope, name)];
    const named = root ? cellsNamed(scope, [root]) : [];
    return cells && named.length > 0 ? cellsOf(cells) : named;
  };
  switch (statement.kind) {
    case 'assign':
      return rootName(statement.target) ? written(statement.target) : cellsNamed(scope, tokensOf(statement.target));
    case 'call': {
      const { callee } = statement;
      return [callee, ...(callee.kind === 'apply' ? associated(callee.associations) : [])].flatMap(written);
    }
    case 'opaque':
      return cellsNamed(scope, targetsInBrokenText(tokensOf(statement)));
    default:
      return [];
  }
}

/** Gives up on statements: what they read counts as seen, and what they may write becomes unknown. */
export function giveUp(
  run: Execution,
  scope: Scope,
  span: Span,
  statements: readonly Statement[],
  reason: string,
): void {
  const seen = unknownValue(run, scope, span);
  run.observe('statement', seen);
  const nested = allStatements(statements);
  const certain = new Set(
    nested.flatMap((statement) => (statement.kind === 'call' ? [] : possibleTargets(scope, statement))),
  );
  for (const cell of new Set(nested.flatMap((statement) => possibleTargets(scope, statement)))) {
    const untouched = run.assigned(cell).operator === 'held';
    // A signal that is only passed to an unknown procedure may just be read, and have its driver elsewhere.
    if (certain.has(cell) || !untouched)
      run.write(cell, run.fresh(`new ${cell.name}`, cell.type, [seen, run.assigned(cell)]));
    run.suspects.set(cell, reason);
  }
  if (!nested.some(({ kind }) => ['exit', 'next', 'return', 'opaque'].includes(kind))) return;
  for (const flag of run.skipFlags) run.write(flag, run.fresh('leaves early', flag.type, [seen]));
}
