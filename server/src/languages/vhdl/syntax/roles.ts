/** What each expression of a file is there for, as far as the syntax says. A rewrite asks this of every name it changes. */
import { getOrAdd } from '../../../logic/collections';
import type {
  Association,
  Concurrent,
  Declaration,
  Expression,
  ObjectDeclaration,
  Region,
  Statement,
  StatementOf,
  Subprogram,
  VhdlFile,
} from './ast';

/** Parentheses and a qualification pass their role on to their operand. */
export type Role =
  | { readonly kind: 'target'; readonly value: Expression }
  | { readonly kind: 'assigned'; readonly target: Expression }
  | { readonly kind: 'initial'; readonly declaration: ObjectDeclaration }
  | { readonly kind: 'returned'; readonly subprogram?: Subprogram }
  /** An operand of `=` or `/=`. */
  | { readonly kind: 'compared'; readonly other: Expression }
  | { readonly kind: 'selector' | 'choice'; readonly statement: StatementOf<'case'> }
  /** The subtype indication of what is declared, of its elements, or of its result. */
  | { readonly kind: 'subtype'; readonly declaration: Declaration }
  | {
      readonly kind: 'element' | 'aggregate-choice' | 'argument' | 'prefix' | 'operand' | 'bound';
      readonly parent: Expression;
    }
  | { readonly kind: 'qualifier' | 'formal' | 'sensitivity' | 'condition' | 'message' | 'callee' | 'loop-range' }
  | { readonly kind: 'port' | 'generic' | 'generate' | 'index-range' | 'aliased' | 'attribute-value' | 'delay' };

export interface Use {
  readonly expression: Expression;
  readonly role: Role;
  /** The role of the whole expression that it is part of. */
  readonly outermost: Role;
  /** The innermost sequential statement around it. */
  readonly statement?: Statement;
  readonly subprogram?: Subprogram;
}

type Surroundings = Pick<Use, 'statement' | 'subprogram'>;

export class Roles {
  private readonly uses = new Map<Expression, Use>();
  private readonly byToken = new Map<number, Use[]>();

  constructor({ units }: VhdlFile) {
    for (const unit of units) this.region(unit);
  }

  of(expression: Expression): Use | undefined {
    return this.uses.get(expression);
  }

  /**
   * The uses of the simple or selected name that ends in the token at an offset. Text that was not parsed has none, and
   * the target of a conditional assignment has one for each alternative.
   */
  ofToken(start: number): readonly Use[] {
    return this.byToken.get(start) ?? [];
  }

  private region({ declarations, statements }: Region): void {
    this.declarations(declarations, {});
    for (const statement of statements) this.concurrent(statement);
  }

  private concurrent(statement: Concurrent): void {
    if (statement.kind === 'process') {
      if (typeof statement.sensitivity === 'object') this.add(statement.sensitivity, { kind: 'sensitivity' }, {});
      this.declarations(statement.declarations, {});
      this.statements(statement.statements, undefined);
    } else if (statement.kind === 'instance') {
      this.map(statement.generics, 'generic');
      this.map(statement.ports, 'port');
    } else {
      for (const alternative of statement.alternatives) {
        this.add([alternative.condition, alternative.range, alternative.guard], { kind: 'generate' }, {});
        this.region(alternative);
      }
    }
  }

  private map(associations: readonly Association[], kind: 'generic' | 'port'): void {
    for (const { choices, value } of associations) {
      this.add(choices, { kind: 'formal' }, {});
      this.add([value], { kind }, {});
    }
  }

  private declarations(declarations: readonly Declaration[], around: Surroundings): void {
    for (const declaration of declarations) {
      const subtype = { kind: 'subtype', declaration } as const;
      if ('subtype' in declaration) this.add([declaration.subtype], subtype, around);
      if (declaration.kind === 'object') this.add([declaration.initial], { kind: 'initial', declaration }, around);
      else if (declaration.kind === 'record') this.declarations(declaration.fields, around);
      else if (declaration.kind === 'component') this.declarations(declaration.declarations, around);
      else if (declaration.kind === 'alias') this.add([declaration.target], { kind: 'aliased' }, around);
      else if (declaration.kind === 'attribute-value')
        this.add([declaration.value], { kind: 'attribute-value' }, around);
      else if (declaration.kind === 'array') {
        this.add(declaration.indexes, { kind: 'index-range' }, around);
        this.add([declaration.element], subtype, around);
      } else if (declaration.kind === 'subprogram') {
        const inside = { subprogram: declaration };
        this.add([declaration.result], subtype, inside);
        this.declarations([...declaration.parameters, ...(declaration.body?.declarations ?? [])], inside);
        this.statements(declaration.body?.statements ?? [], declaration);
      }
    }
  }

  private statements(statements: readonly Statement[], subprogram: Subprogram | undefined): void {
    for (const statement of statements) {
      const add = (expressions: readonly (Expression | undefined)[], role: Role): void =>
        this.add(expressions, role, { statement, subprogram });
      if ('condition' in statement) add([statement.condition], { kind: 'condition' });
      switch (statement.kind) {
        case 'assign':
          add([statement.target], { kind: 'target', value: statement.value });
          add([statement.value], { kind: 'assigned', target: statement.target });
          add([statement.delay], { kind: 'delay' });
          break;
        case 'if':
          for (const { condition, body } of statement.branches) {
            add([condition], { kind: 'condition' });
            this.statements(body, subprogram);
          }
          break;
        case 'case':
          add([statement.selector], { kind: 'selector', statement });
          for (const { choices, body } of statement.arms) {
            add(choices, { kind: 'choice', statement });
            this.statements(body, subprogram);
          }
          break;
        case 'loop':
          add([statement.control], { kind: statement.variable ? 'loop-range' : 'condition' });
          this.statements(statement.body, subprogram);
          break;
        case 'return':
          add([statement.value], { kind: 'returned', subprogram });
          break;
        case 'wait':
          add(statement.on, { kind: 'sensitivity' });
          break;
        case 'assert':
          add(statement.values, { kind: 'message' });
          break;
        case 'call':
          add([statement.callee], { kind: 'callee' });
          break;
        default:
      }
    }
  }

  private add(expressions: readonly (Expression | undefined)[], outermost: Role, around: Surroundings): void {
    const visit = (expression: Expression, role: Role): void => {
      const use = { expression, role, outermost, ...around };
      this.uses.set(expression, use);
      if ('token' in expression && expression.kind !== 'attribute')
        getOrAdd(this.byToken, expression.token.start, () => []).push(use);
      for (const [part, inner] of partsOf(expression, role)) visit(part, inner);
    };
    for (const expression of expressions) if (expression) visit(expression, outermost);
  }
}

function partsOf(parent: Expression, role: Role): [Expression, Role][] {
  const as = (parts: readonly Expression[], own: Role): [Expression, Role][] => parts.map((part) => [part, own]);
  switch (parent.kind) {
    case 'parenthesized':
      return [[parent.operand, role]];
    case 'qualified':
      return [
        [parent.prefix, { kind: 'qualifier' }],
        [parent.operand, role],
      ];
    case 'select':
    case 'attribute':
      return [[parent.prefix, { kind: 'prefix', parent }]];
    case 'constrained':
      return [
        [parent.prefix, { kind: 'prefix', parent }],
        [parent.operand, { kind: 'bound', parent }],
      ];
    case 'range':
      return as([parent.left, parent.right], { kind: 'bound', parent });
    case 'unary':
      return [[parent.operand, { kind: 'operand', parent }]];
    case 'binary': {
      const { operator, left, right } = parent;
      if (operator !== '=' && operator !== '/=') return as([left, right], { kind: 'operand', parent });
      return [
        [left, { kind: 'compared', other: right }],
        [right, { kind: 'compared', other: left }],
      ];
    }
    case 'apply':
    case 'aggregate': {
      const values = parent.associations.map(({ value }) => value);
      const choices = parent.associations.flatMap((association) => association.choices);
      if (parent.kind === 'aggregate')
        return [...as(choices, { kind: 'aggregate-choice', parent }), ...as(values, { kind: 'element', parent })];
      return [
        [parent.prefix, { kind: 'prefix', parent }],
        ...as(choices, { kind: 'formal' }),
        ...as(values, { kind: 'argument', parent }),
      ];
    }
    default:
      return [];
  }
}
