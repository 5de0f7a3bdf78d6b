import type { Term } from '../../../rtl/term';
import { BOOLEAN, type Type, UNKNOWN, withBounds } from '../../../rtl/types';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { callOperator } from './calls';
import { evaluateAggregate, evaluateLiteral } from './literals';
import type { Lowering } from './lowering';
import { evaluateApplication, evaluateName, needsContext } from './names';
import { unknownValue } from './not-understood';
import { applyBinary, applyUnary, isGate, RELATIONS } from './operators';
import type { Scope } from './scope';
import { boundAttribute, functionAttribute } from './standard-functions';
import { coerce, resolveType, typeNamed } from './subtypes';

/** The value of an expression. `expected` only resolves literals, aggregates and overloads. */
export function evaluate(run: Lowering, scope: Scope, expression: Expression, expected?: Type): Term {
  const { terms } = run;
  const sited = (value: Term): Term => (value.site ? value : run.sited(scope, expression, value));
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
      const value = evaluate(run, scope, expression.operand, operator === 'not' ? asOperand(expected) : undefined);
      const operand = operator === 'not' ? asExpectedBit(run, value, expected) : value;
      return (
        callOperator(run, scope, operator, [expression.operand], [operand]) ??
        sited(applyUnary(terms, operator, operand))
      );
    }
    case 'binary':
      return sited(evaluateBinary(run, scope, expression, expected));
    default:
      return unknownValue(run, scope, expression);
  }
}

export function evaluateAs(run: Lowering, scope: Scope, expression: Expression, type: Type): Term {
  return coerce(run, evaluate(run, scope, expression, type), type);
}

/** A condition, with the `??` that VHDL-2008 implies. */
export function evaluateCondition(run: Lowering, scope: Scope, condition: Expression): Term {
  const value = evaluateAs(run, scope, condition, BOOLEAN);
  return run.terms.test('??', value, [value]);
}

/** An operand is not held to the bounds of the result, or of the other operand: only the kind of array carries over. */
function asOperand(type: Type | undefined): Type | undefined {
  return type?.kind === 'array' ? withBounds(type, undefined) : type;
}

/** Where a gate's result is a bit, so are its operands, even those whose type is not known. */
function asExpectedBit(run: Lowering, value: Term, expected: Type | undefined): Term {
  return expected?.kind === 'bit' && value.type.kind === 'unknown' ? coerce(run, value, expected) : value;
}

function evaluateBinary(run: Lowering, scope: Scope, operation: ExpressionOf<'binary'>, expected?: Type): Term {
  const { operator, left, right } = operation;
  const swapped = needsContext(run, scope, left) && !needsContext(run, scope, right);
  const outer = RELATIONS.has(operator) ? undefined : asOperand(expected);
  const [firstOperand, secondOperand] = swapped ? [right, left] : [left, right];
  const first = evaluate(run, scope, firstOperand, outer);
  if (isGate(operator) && !swapped) run.leftOperands.set(operation, first);
  const followsResult =
    operator === '&' ? first.type.kind !== 'array' : isGate(operator) && first.type.kind === 'unknown';
  const second = evaluate(run, scope, secondOperand, followsResult ? outer : asOperand(first.type));
  const [a, b] = (swapped ? [second, first] : [first, second]).map((value) =>
    isGate(operator) ? asExpectedBit(run, value, expected) : value,
  );
  return (
    callOperator(run, scope, operator, [left, right], [a, b]) ??
    applyBinary(run.terms, operator, a, b, scope.arithmetic, expected)
  );
}

function evaluateAttribute(run: Lowering, scope: Scope, expression: ExpressionOf<'attribute'>): Term {
  const { terms } = run;
  const { key } = expression.token;
  const type = typeNamed(run, scope, expression.prefix);
  if (type) return boundAttribute(run, type, key) ?? unknownValue(run, scope, expression);
  const value = evaluate(run, scope, expression.prefix);
  if (key === 'event' || key === 'stable')
    return key === 'event' ? terms.edge('change', value) : terms.not(terms.edge('change', value));
  const bound = value.type.kind === 'array' ? boundAttribute(run, value.type, key) : undefined;
  if (bound) return bound;
  // An attribute such as 'last_value shows what the signal was before, so the signal counts as seen.
  if (['last_value', 'delayed', 'last_event'].includes(key))
    run.builder.addEffect(
      run.uniqueName(`the attribute '${key}`),
      run.placeOf(scope, expression),
      terms.opaque(key, BOOLEAN, [value]),
    );
  // These show each assignment, even of the same value, and so may tell any two states apart.
  if (['quiet', 'active', 'transaction', 'last_active'].includes(key))
    run.builder.watched.push(...run.builder.signals.map((signal) => terms.signal(signal)));
  // Signals with the same value may differ in their bounds and in their past.
  const prefix = scope.source.file.text.slice(expression.prefix.start, expression.prefix.end).toLowerCase();
  return terms.opaque(`${key} of ${prefix}`, UNKNOWN, [value]);
}
