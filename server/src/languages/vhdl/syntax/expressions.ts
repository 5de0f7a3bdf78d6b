import type { Association, Expression } from './ast';
import type { Parsed } from './parsed';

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
  if (node.rule === 'expression') {
    const parts = node.children;
    return parts.length === 1 ? toExpression(parts[0]) : applyPrecedence(parts);
  }
  const { start } = node.first;
  const { end } = node.last;
  switch (node.rule) {
    case 'identifier':
    case 'operatorName':
      return { kind: 'name', token: node.first, start, end };
    case 'literal':
      return { kind: 'literal', token: node.first, start, end };
    case 'name': {
      const parts = node.children;
      let name = toExpression(parts[0]);
      for (let index = 1; index < parts.length; index++) name = withSuffix(name, parts[index]);
      return name;
    }
    case 'parentheses': {
      const associations = toAssociations(node);
      const isPlain = associations.length === 1 && associations[0].choices.length === 0;
      return isPlain
        ? { kind: 'parenthesized', operand: associations[0].value, start, end }
        : { kind: 'aggregate', associations, start, end };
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
          start,
          end,
        };
      return second ? { kind: 'constrained', prefix: left, operand: toExpression(second), start, end } : left;
    }
    case 'subtype': {
      // A resolution function of the design's own may make anything of what a signal is given.
      if (node.children[0].rule !== 'name' && !node.children[0].tokens.some(({ key }) => key === 'resolved'))
        return { kind: 'opaque', start, end };
      const [prefix, range] = [toExpression(node.get('name')), node.find('item')];
      return range ? { kind: 'constrained', prefix, operand: toExpression(range), start, end } : prefix;
    }
    case 'word':
      return { kind: node.first.shape === 'others' ? 'others' : 'open', start, end };
    default:
      return { kind: 'opaque', start, end };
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
    const { start, end } = association.span;
    if (value) return { choices, value: toExpression(value), start, end };
    return {
      choices: [],
      value: choices.length === 1 ? choices[0] : { kind: 'opaque', start, end },
      start,
      end,
    };
  });
}

function withSuffix(prefix: Expression, suffix: Parsed): Expression {
  const token = suffix.last;
  const { start } = prefix;
  const { end } = token;
  switch (suffix.rule) {
    case 'suffix_apply':
      return { kind: 'apply', prefix, associations: toAssociations(suffix.get('parentheses')), start, end };
    case 'suffix_qualify':
      return { kind: 'qualified', prefix, operand: toExpression(suffix.get('parentheses')), start, end };
    case 'suffix_select':
      return { kind: 'select', prefix, token, start, end };
    default:
      return { kind: 'attribute', prefix, token, start, end };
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
    return { kind: 'unary', operator, operand: inner, start: part.first.start, end: inner.end };
  };
  const climb = (least: number): Expression => {
    let left = operand();
    while (next < parts.length) {
      const operator = parts[next].first.shape;
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < least) break;
      next++;
      const right = climb(level + 1);
      left = { kind: 'binary', operator, left, right, start: left.start, end: right.end };
    }
    return left;
  };
  return climb(0);
}
