import { spanOf } from '../../../model/text';
import type { Association, Expression } from './ast';
import type { Parsed } from './match';
import type { Token } from './tokens';

const PRECEDENCE = new Map(
  [
    'and or xor nand nor xnor',
    '= /= < <= > >= ?= ?/= ?< ?<= ?> ?>=',
    'sll srl sla sra rol ror',
    '+ - &',
    '* / mod rem',
    '**',
  ].flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level + 1])),
);
/** A sign takes in a whole product. `not` and the other unary operators take one operand. */
const SIGN_OPERAND = 5;
const UNARY_OPERAND = 7;

/** Converts an expression, or any node of the grammar that stands for one. */
export function toExpression(node: Parsed): Expression {
  const { span } = node;
  switch (node.rule) {
    case 'expression':
      return applyPrecedence(node.children);
    case 'identifier':
    case 'operatorName':
      return { kind: 'name', token: node.first, ...span };
    case 'literal':
      return { kind: 'literal', token: node.first, ...span };
    case 'name': {
      const [root, ...suffixes] = node.children;
      return suffixes.reduce(withSuffix, toExpression(root));
    }
    case 'parentheses': {
      const associations = toAssociations(node);
      const isPlain = associations.length === 1 && associations[0].choices.length === 0;
      return isPlain
        ? { kind: 'parenthesized', operand: associations[0].value, ...span }
        : { kind: 'aggregate', associations, ...span };
    }
    case 'item': {
      const [first, second, third] = node.children;
      const left = toExpression(first);
      if (third)
        return {
          kind: 'range',
          descending: second.first.shape === 'downto',
          left,
          right: toExpression(third),
          ...span,
        };
      return second ? { kind: 'constrained', prefix: left, operand: toExpression(second), ...span } : left;
    }
    case 'subtype': {
      // A resolution function of the design's own may make anything of what a signal is given.
      if (node.children[0].rule !== 'name' && !node.children[0].tokens.some(({ key }) => key === 'resolved'))
        return { kind: 'opaque', ...span };
      const [prefix, range] = [toExpression(node.get('name')), node.find('item')];
      return range ? { kind: 'constrained', prefix, operand: toExpression(range), ...span } : prefix;
    }
    case 'word':
      return { kind: node.first.shape === 'others' ? 'others' : 'open', ...span };
    default:
      return { kind: 'opaque', ...span };
  }
}

/** The expression inside an optional child such as `when` or `initial`. */
export function expressionIn(node: Parsed, rule: string): Expression | undefined {
  const child = node.find(rule)?.find('expression');
  return child && toExpression(child);
}

export function toChoices(node: Parsed): Expression[] {
  return node.get('choices').children.map(toExpression);
}

export function toAssociations(parentheses: Parsed): Association[] {
  return parentheses.children.map((association): Association => {
    const [choices, value] = [toChoices(association), association.find('item')];
    if (value) return { choices, value: toExpression(value), ...association.span };
    return {
      choices: [],
      value: choices.length === 1 ? choices[0] : { kind: 'opaque', ...association.span },
      ...association.span,
    };
  });
}

function withSuffix(prefix: Expression, suffix: Parsed): Expression {
  const span = spanOf(prefix, suffix.span);
  const token = suffix.tokens.at(-1) as Token;
  switch (suffix.rule) {
    case 'suffix_apply':
      return { kind: 'apply', prefix, associations: toAssociations(suffix.get('parentheses')), ...span };
    case 'suffix_qualify':
      return { kind: 'qualified', prefix, operand: toExpression(suffix.get('parentheses')), ...span };
    case 'suffix_select':
      return { kind: 'select', prefix, token, ...span };
    default:
      return { kind: 'attribute', prefix, token, ...span };
  }
}

/** Precedence climbing over the flat list of operators and operands. */
function applyPrecedence(parts: readonly Parsed[]): Expression {
  let next = 0;
  const operand = (): Expression => {
    const part = parts[next++];
    if (part.rule !== 'unary') return toExpression(part);
    const operator = part.first.shape;
    const inner = climb(operator === '-' || operator === '+' ? SIGN_OPERAND : UNARY_OPERAND);
    return { kind: 'unary', operator, operand: inner, ...spanOf(part.span, inner) };
  };
  const climb = (least: number): Expression => {
    let left = operand();
    while (next < parts.length) {
      const operator = parts[next].first.shape;
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < least) break;
      next++;
      const right = climb(level + 1);
      left = { kind: 'binary', operator, left, right, ...spanOf(left, right) };
    }
    return left;
  };
  return climb(0);
}
