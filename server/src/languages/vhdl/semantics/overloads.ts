/** Which of the subprograms of one name a call means. Where that cannot be told, several are left. */
import { type BitType, LOGIC, type Type, UNKNOWN } from '../../../rtl/types';
import type { Association, Expression, ObjectDeclaration } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { unparenthesized } from '../syntax/walk';
import { declaredType } from './assign';
import { evaluate } from './evaluate';
import type { Lowering } from './lowering';
import { meaningsOf, needsContext } from './names';
import { isGate, RELATIONS } from './operators';
import type { Meaning, MeaningOf, Scope } from './scope';
import { ANY_VECTOR, mayMatch } from './standard-types';
import { resolveType } from './subtypes';

export type Callee = MeaningOf<'subprogram'>;

/** A parameter with what is passed for it, and the scope in which that is written. */
export interface Argument {
  readonly name: Token;
  readonly parameter: ObjectDeclaration;
  readonly actual: Expression;
  readonly scope: Scope;
}

export interface Overload {
  readonly callee: Callee;
  readonly args: readonly Argument[];
  /** Set where an argument's type is not known, so that a subprogram of the standard packages may be meant instead. */
  readonly isDoubtful: boolean;
}

export function formalsOf(parameters: readonly ObjectDeclaration[]): { name: Token; parameter: ObjectDeclaration }[] {
  return parameters.flatMap((parameter) => parameter.names.map((name) => ({ name, parameter })));
}

/** The association that names a formal as a whole, or stands at its position. */
export function associationFor(
  associations: readonly Association[],
  name: Token,
  position: number,
): Association | undefined {
  if (associations[position]?.choices.length === 0) return associations[position];
  return associations.find(({ choices: [formal] }) => formal?.kind === 'name' && formal.token.key === name.key);
}

function bind(callee: Callee, associations: readonly Association[], scope: Scope): Argument[] | undefined {
  let used = 0;
  const bound = formalsOf(callee.declaration.parameters).map((formal, position) => {
    const actual = associationFor(associations, formal.name, position)?.value;
    if (actual) used++;
    if (actual && actual.kind !== 'open') return { ...formal, actual, scope };
    return formal.parameter.initial && { ...formal, actual: formal.parameter.initial, scope: callee.scope };
  });
  return used === associations.length && bound.every((argument) => argument !== undefined) ? bound : undefined;
}

const PREDICATES = new Set(['true', 'false', 'rising_edge', 'falling_edge', 'std_match', 'is_x', 'event', 'stable']);

/** Whether an expression of one bit is a Boolean. Its value does not tell, since `true` and '1' are one term. */
export function flavourOf(run: Lowering, scope: Scope, written: Expression): BitType['flavour'] {
  const expression = unparenthesized(written);
  const of = (type: Type | undefined): BitType['flavour'] => (type?.kind === 'bit' ? type.flavour : 'either');
  const agreed = (flavours: BitType['flavour'][]): BitType['flavour'] =>
    flavours.every((flavour) => flavour === flavours[0]) ? flavours[0] : 'either';
  if (expression.kind === 'literal') return 'logic';
  if (expression.kind === 'qualified') return of(resolveType(run, scope, expression.prefix));
  if (expression.kind === 'unary') {
    if (expression.operator === 'not') return flavourOf(run, scope, expression.operand);
    return expression.operator === '??' ? 'boolean' : 'either';
  }
  if (expression.kind === 'binary') {
    const { operator, left, right } = expression;
    if (RELATIONS.has(operator)) return operator.startsWith('?') ? 'logic' : 'boolean';
    return isGate(operator) ? agreed([left, right].map((operand) => flavourOf(run, scope, operand))) : 'either';
  }
  const name = expression.kind === 'apply' ? expression.prefix : expression;
  const meanings = meaningsOf(run, scope, name);
  if (meanings.length === 0 && 'token' in name && PREDICATES.has(name.token.key)) return 'boolean';
  const results = meanings.flatMap((meaning) =>
    meaning.kind === 'subprogram' && meaning.declaration.result
      ? of(resolveType(run, meaning.scope, meaning.declaration.result))
      : [],
  );
  return results.length > 0 ? agreed(results) : of(declaredType(run, scope, expression));
}

/** The type of an operand, with its true kind of bit. */
export function operandType(run: Lowering, scope: Scope, expression: Expression, type: Type): Type {
  return type.kind === 'bit' ? { ...type, flavour: flavourOf(run, scope, expression) } : type;
}

/** The type of an argument, or `undefined` for one that takes its type from the parameter. */
function argumentType(run: Lowering, scope: Scope, actual: Expression): Type | undefined {
  if (actual.kind === 'open') return undefined;
  if (actual.kind === 'literal' && actual.token.shape !== '9') {
    if (actual.token.shape !== 'C') return ANY_VECTOR;
    return scope.lookUp(actual.token.key).length === 0 ? LOGIC : undefined;
  }
  if (actual.kind !== 'literal' && needsContext(run, scope, actual)) return undefined;
  return operandType(run, scope, actual, evaluate(run, scope, actual).type);
}

/** The subprograms among some meanings. A declaration is left out where its body is among them. */
export function calleesAmong(run: Lowering, meanings: readonly Meaning[]): Callee[] {
  const callees = meanings.filter((meaning) => meaning.kind === 'subprogram');
  const profile = ({ declaration: { parameters, result }, scope }: Callee): string =>
    [...formalsOf(parameters).map(({ parameter }) => parameter.subtype), ...(result ? [result] : [])]
      .map((indication) => resolveType(run, scope, indication))
      .map((type) => (type.kind === 'bit' ? type.flavour : type.kind === 'array' ? type.name : type.key))
      .join();
  const completes = (body: Callee, declared: Callee): boolean =>
    body.declaration.body !== undefined &&
    body.scope.source === declared.scope.source &&
    profile(body) === profile(declared);
  return callees.filter((callee) => callee.declaration.body ?? !callees.some((other) => completes(other, callee)));
}

/** The overloads that fit a call. */
export function overloads(
  run: Lowering,
  scope: Scope,
  meanings: readonly Meaning[],
  associations: readonly Association[],
  expected?: Type,
): Overload[] {
  const types = new Map(associations.map(({ value }) => [value, argumentType(run, scope, value)]));
  const fitting = calleesAmong(run, meanings).flatMap((callee) => {
    const args = bind(callee, associations, scope);
    const pairs = (args ?? []).map(({ actual, parameter }) => ({
      given: types.get(actual),
      wanted: resolveType(run, callee.scope, parameter.subtype),
    }));
    if (!args || !pairs.every(({ given, wanted }) => mayMatch(given ?? UNKNOWN, wanted))) return [];
    const isDoubtful = pairs.some(
      ({ given, wanted }) => given && (given.kind === 'unknown') !== (wanted.kind === 'unknown'),
    );
    return [{ callee, args, isDoubtful }];
  });
  // Where a bit is expected, either kind will do: a condition may be a std_logic.
  const wanted = expected?.kind === 'bit' ? { ...expected, flavour: 'either' as const } : (expected ?? UNKNOWN);
  const byResult = fitting.filter(({ callee: { declaration, scope: own } }) =>
    mayMatch(declaration.result ? resolveType(run, own, declaration.result) : UNKNOWN, wanted),
  );
  return fitting.length > 1 && byResult.length > 0 ? byResult : fitting;
}
