import type { Association, Expression, ObjectDeclaration, Subprogram } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { declareAll, TOP } from './declare';
import { evaluate, evaluateAs } from './evaluate';
import { executeAll } from './execute';
import { type Execution, NotUnderstood, TooLong } from './execution';
import { meaningsOf, needsContext } from './names';
import { valuesNamedIn } from './not-understood';
import type { Meaning, MeaningOf, Scope } from './scope';
import { coerce, resolveType } from './subtypes';
import type { Cell, Term } from './term';
import { mayMatch, type Type, UNKNOWN } from './types';

const MAX_CALL_DEPTH = 24;

type Callee = MeaningOf<'subprogram'>;

/** A parameter with what is passed for it, and the scope in which that is written. */
interface Argument {
  readonly name: Token;
  readonly parameter: ObjectDeclaration;
  readonly actual: Expression;
  readonly scope: Scope;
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

/** The overloads that fit. A declaration is left out where its body is among them. */
function overloads(
  run: Execution,
  scope: Scope,
  meanings: readonly Meaning[],
  associations: readonly Association[],
  expected?: Type,
): { callee: Callee; args: Argument[] }[] {
  const types = new Map(
    associations.map(({ value }) => [
      value,
      value.kind === 'aggregate' || (needsContext(run, scope, value) && !isScalarLiteral(value))
        ? UNKNOWN
        : evaluate(run, scope, value).type,
    ]),
  );
  const fitting = meanings.flatMap((callee) => {
    if (callee.kind !== 'subprogram') return [];
    const args = bind(callee, associations, scope);
    const { result } = callee.declaration;
    const fits = args?.every(({ actual, parameter }) =>
      loosely(types.get(actual) ?? UNKNOWN, resolveType(run, callee.scope, parameter.subtype)),
    );
    return args && fits ? [{ callee, args, result: result && resolveType(run, callee.scope, result) }] : [];
  });
  const bodies = fitting.filter(({ callee }) => callee.declaration.body);
  const complete = bodies.length * 2 >= fitting.length ? bodies : fitting;
  const exact = complete.filter(
    ({ callee, args, result }) =>
      mayMatch(result ?? UNKNOWN, expected?.kind === 'bit' ? UNKNOWN : (expected ?? UNKNOWN)) &&
      args.every(({ actual, parameter }) =>
        mayMatch(types.get(actual) ?? UNKNOWN, resolveType(run, callee.scope, parameter.subtype)),
      ),
  );
  return complete.length > 1 && exact.length > 0 ? exact : complete;
}

function isScalarLiteral(expression: Expression): boolean {
  return expression.kind === 'literal' && expression.token.shape === '9';
}

/** Constant bits and comparisons do not remember whether they are Boolean, so all bits match at first. */
function loosely(a: Type, b: Type): boolean {
  return (a.kind === 'bit' && b.kind === 'bit') || mayMatch(a, b);
}

/** Runs a subprogram's body with its parameters declared, and returns what it returns. */
function inline(run: Execution, callee: Callee, declareParameters: (inside: Scope) => void): Term | undefined {
  const { body, result } = callee.declaration;
  if (!body) throw new NotUnderstood(`the body of '${callee.declaration.name.text}' was not found`);
  if (run.callDepth >= MAX_CALL_DEPTH) throw new TooLong('its calls nest too deeply');
  const inside = callee.scope.inner();
  const type = result ? resolveType(run, callee.scope, result) : UNKNOWN;
  const unset = run.terms.opaque('no result', type);
  const temporaries: Cell[] = [];
  let value = unset;
  const written = run.isolated(() => {
    declareParameters(inside);
    const frame = { returned: run.temporary(run.terms.false), result: run.temporary(unset), type, loops: [] };
    temporaries.push(frame.returned, frame.result);
    run.callDepth++;
    run.skipFlags = [frame.returned];
    declareAll(run, inside, body.declarations, { ...TOP, temporaries });
    executeAll(run, inside, body.statements, frame);
    value = run.assigned(frame.result);
    for (const cell of temporaries) run.forget(cell);
  });
  for (const [cell, assigned] of written) run.write(cell, assigned);
  return result && value;
}

function declareArguments(run: Execution, args: readonly Argument[]): (inside: Scope) => void {
  return (inside) => {
    for (const { name, parameter, actual, scope } of args) {
      const type = resolveType(run, inside, parameter.subtype);
      if (parameter.mode !== 'in') inside.declare(name.key, { kind: 'alias', target: actual, scope, type: () => type });
      else {
        const value = evaluateAs(run, scope, actual, type);
        inside.declare(name.key, { kind: 'value', value: () => value });
      }
    }
  };
}

function opaqueCall(run: Execution, declaration: Subprogram, scope: Scope, type: Type, args: readonly Term[]): Term {
  const result = type.kind === 'array' && type.bounds === undefined ? UNKNOWN : type;
  if (!declaration.impure) return run.terms.opaque(declaration.name.key, result, args);
  return run.fresh(declaration.name.key, result, [...args, ...valuesNamedIn(run, scope, declaration)]);
}

/** The value of a call. Where the function cannot be followed it is unknown, but the same for the same arguments. */
export function callFunction(
  run: Execution,
  scope: Scope,
  meanings: readonly Meaning[],
  associations: readonly Association[],
  expected: Type | undefined,
  standard?: () => Term,
): Term {
  const found = overloads(run, scope, meanings, associations, expected).filter(
    ({ callee }) => callee.declaration.result,
  );
  if (found.length === 0) return standard?.() ?? run.fresh('call', UNKNOWN);
  const [{ callee, args }] = found;
  if (found.length === 1 && !run.abandoned.has(callee.declaration)) {
    try {
      return inline(run, callee, declareArguments(run, args)) ?? run.fresh('call', UNKNOWN);
    } catch (error) {
      // An impure function may write variables, so the whole statement is given up.
      if (!(error instanceof NotUnderstood) || callee.declaration.impure) throw error;
      if (error instanceof TooLong) run.abandoned.add(callee.declaration);
    }
  }
  const { result } = callee.declaration;
  const type = found.length === 1 && result ? resolveType(run, callee.scope, result) : UNKNOWN;
  return opaqueCall(
    run,
    callee.declaration,
    callee.scope,
    type,
    args.map((argument) => evaluate(run, argument.scope, argument.actual)),
  );
}

/** The result of an operator that the design defines for these operands, if it may. */
export function callOperator(
  run: Execution,
  scope: Scope,
  operator: string,
  operands: readonly Term[],
): Term | undefined {
  const defined = scope.lookUp(`"${operator}"`).flatMap((callee) => {
    if (callee.kind !== 'subprogram') return [];
    const formals = formalsOf(callee.declaration.parameters).map(({ name, parameter }) => ({
      name,
      type: resolveType(run, callee.scope, parameter.subtype),
    }));
    // An operand of a known type cannot be of a type that was not found.
    const fits = (type: Type, operand: Type): boolean =>
      type.kind === 'unknown' ? operand.kind === 'unknown' : mayMatch(type, operand);
    return formals.length === operands.length && formals.every(({ type }, index) => fits(type, operands[index].type))
      ? [{ callee, formals }]
      : [];
  });
  if (defined.length === 0) return undefined;
  const bodies = defined.filter(({ callee }) => callee.declaration.body);
  if (bodies.length === 1 && operands.every(({ type }) => type.kind !== 'unknown')) {
    const [{ callee, formals }] = bodies;
    try {
      return inline(run, callee, (inside) =>
        formals.forEach(({ name, type }, index) =>
          inside.declare(name.key, { kind: 'value', value: () => coerce(run, operands[index], type) }),
        ),
      );
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
    }
  }
  return run.terms.opaque(operator, UNKNOWN, operands);
}

export function callProcedure(run: Execution, scope: Scope, call: Expression): void {
  const { prefix, associations } = call.kind === 'apply' ? call : { prefix: call, associations: [] };
  const found = overloads(run, scope, meaningsOf(run, scope, prefix), associations).filter(
    ({ callee }) => !callee.declaration.result,
  );
  if (found.length !== 1)
    throw new NotUnderstood(`the procedure '${scope.home.file.text.slice(prefix.start, prefix.end)}' was not found`);
  inline(run, found[0].callee, declareArguments(run, found[0].args));
}
