import type { Expression, ExpressionOf } from '../syntax/ast';
import { callOperator } from './calls';
import type { Execution } from './execution';
import { evaluateAggregate, evaluateLiteral } from './literals';
import { evaluateApplication, evaluateName, needsContext } from './names';
import { unknownValue } from './not-understood';
import { applyBinary, applyUnary, isGate, RELATIONS } from './operators';
import type { Scope } from './scope';
import { boundAttribute, functionAttribute } from './standard-functions';
import { coerce, resolveType, typeNamed } from './subtypes';
import type { Term } from './term';
import { BOOLEAN, type Type, UNKNOWN } from './types';

/** The value of an expression. `expected` only resolves literals, aggregates and overloads. */
export function evaluate(run: Execution, scope: Scope, expression: Expression, expected?: Type): Term {
  const { terms } = run;
  const sited = (value: Term): Term => (value.site ? value : terms.at({ expression, home: scope.home }, value));
  switch (expression.kind) {
    case 'literal':
      if (expression.token.shape === 'C' && expected?.kind === 'enum')
        return evaluateName(run, scope, expression, expected);
      return sited(evaluateLiteral(terms, expression.token, expected));
    case 'name':
    case 'select':
      return evaluateName(run, scope, expression as ExpressionOf<'name' | 'select'>, expected);
    case 'attribute':
      return sited(evaluateAttribute(run, scope, expression as ExpressionOf<'attribute'>));
    case 'apply': {
      const { prefix, associations } = expression;
      const type = prefix.kind === 'attribute' ? typeNamed(run, scope, prefix.prefix) : undefined;
      if (prefix.kind !== 'attribute') return sited(evaluateApplication(run, scope, expression, expected));
      if (!type) return unknownValue(run, scope, expression);
      return functionAttribute(run, type, prefix.token.key, evaluate(run, scope, associations[0].value, type));
    }
    case 'qualified':
      return evaluateAs(run, scope, expression.operand, resolveType(run, scope, expression.prefix));
    case 'aggregate':
      return sited(evaluateAggregate(run, scope, expression, expected));
    case 'parenthesized':
      return evaluate(run, scope, expression.operand, expected);
    case 'unary': {
      const { operator } = expression;
      const value = evaluate(run, scope, expression.operand, operator === 'not' ? expected : undefined);
      const operand = operator === 'not' ? asExpectedBit(run, value, expected) : value;
      return callOperator(run, scope, operator, [operand]) ?? sited(applyUnary(terms, operator, operand));
    }
    case 'binary':
      return sited(evaluateBinary(run, scope, expression, expected));
    default:
      return unknownValue(run, scope, expression);
  }
}

export function evaluateAs(run: Execution, scope: Scope, expression: Expression, type: Type): Term {
  return coerce(run, evaluate(run, scope, expression, type), type);
}

/** A condition, with the `??` that VHDL-2008 implies. */
export function evaluateCondition(run: Execution, scope: Scope, condition: Expression): Term {
  return evaluateAs(run, scope, condition, BOOLEAN);
}

/** Where a gate's result is a bit, so are its operands, even those whose type is not known. */
function asExpectedBit(run: Execution, value: Term, expected: Type | undefined): Term {
  return expected?.kind === 'bit' && value.type.kind === 'unknown' ? coerce(run, value, expected) : value;
}

function evaluateBinary(
  run: Execution,
  scope: Scope,
  { operator, left, right }: ExpressionOf<'binary'>,
  expected?: Type,
): Term {
  const swapped = needsContext(run, scope, left) && !needsContext(run, scope, right);
  const outer = RELATIONS.has(operator) || operator === '&' ? undefined : expected;
  const first = evaluate(run, scope, swapped ? right : left, outer);
  // An aggregate beside `&` has a length of its own, so only the kind of the other operand carries over.
  const inner = operator === '&' && first.type.kind === 'array' ? { ...first.type, bounds: undefined } : first.type;
  const second = evaluate(
    run,
    scope,
    swapped ? left : right,
    isGate(operator) && inner.kind === 'unknown' ? outer : inner,
  );
  const [a, b] = (swapped ? [second, first] : [first, second]).map((value) =>
    isGate(operator) ? asExpectedBit(run, value, expected) : value,
  );
  return callOperator(run, scope, operator, [a, b]) ?? applyBinary(run.terms, operator, a, b, scope.plainVectors);
}

function evaluateAttribute(run: Execution, scope: Scope, expression: ExpressionOf<'attribute'>): Term {
  const { terms } = run;
  const { key } = expression.token;
  const type = typeNamed(run, scope, expression.prefix);
  if (type) return boundAttribute(run, type, key) ?? unknownValue(run, scope, expression);
  const value = evaluate(run, scope, expression.prefix);
  if (key === 'event' || key === 'stable')
    return key === 'event' ? terms.edge('event', value) : terms.not(terms.edge('event', value));
  const bound = value.type.kind === 'array' ? boundAttribute(run, value.type, key) : undefined;
  if (bound) return bound;
  // An attribute such as 'last_value shows what the signal was before, so the signal counts as seen.
  if (['last_value', 'delayed', 'last_event', 'quiet', 'active', 'transaction'].includes(key))
    run.trace.observed.push({ name: run.uniqueName(key), value });
  return terms.opaque(`${key} of`, UNKNOWN, [value]);
}
