import type { Association, Concurrent, Declaration, Expression, Region, Statement } from './ast';
import type { Token } from './tokens';

export function associated(associations: readonly Association[]): Expression[] {
  return associations.flatMap(({ choices, value }) => [...choices, value]);
}

export function subexpressions(expression: Expression): Expression[] {
  return [
    ...('prefix' in expression ? [expression.prefix] : []),
    ...('operand' in expression ? [expression.operand] : []),
    ...('left' in expression ? [expression.left, expression.right] : []),
    ...('associations' in expression ? associated(expression.associations) : []),
  ];
}

export function unparenthesized(expression: Expression): Expression {
  return expression.kind === 'parenthesized' ? unparenthesized(expression.operand) : expression;
}

/** The object that a name such as `r.data(3)` is a part of. */
export function rootName(expression: Expression): Token | undefined {
  if (expression.kind === 'name') return expression.token;
  return expression.kind === 'select' || expression.kind === 'apply' ? rootName(expression.prefix) : undefined;
}

/** The statements and all that are nested in them. */
export function allStatements(statements: readonly Statement[]): Statement[] {
  const all: Statement[] = [];
  const add = (statement: Statement): void => {
    all.push(statement);
    if (statement.kind === 'if') for (const { body } of statement.branches) body.forEach(add);
    else if (statement.kind === 'case') for (const { body } of statement.arms) body.forEach(add);
    else if (statement.kind === 'loop') statement.body.forEach(add);
  };
  statements.forEach(add);
  return all;
}

/** The concurrent statements of a region, those in its blocks and generates included. */
export function allConcurrent(region: Region): Concurrent[] {
  return region.statements.flatMap((statement) =>
    statement.kind === 'generate' ? [statement, ...statement.alternatives.flatMap(allConcurrent)] : [statement],
  );
}

/** The declarations of a region at any depth. */
export function allDeclarations(region: Region): Declaration[] {
  const withNested = (declaration: Declaration): Declaration[] => [
    declaration,
    ...(declaration.kind === 'subprogram'
      ? [...declaration.parameters, ...(declaration.body?.declarations ?? [])].flatMap(withNested)
      : []),
  ];
  const inner = allConcurrent(region).flatMap((statement) => {
    if (statement.kind === 'generate') return statement.alternatives.flatMap(({ declarations }) => declarations);
    return statement.kind === 'process' ? statement.declarations : [];
  });
  return [...region.declarations, ...inner].flatMap(withNested);
}

/** The statement lists of a region's processes and subprograms. */
export function allBodies(region: Region): (readonly Statement[])[] {
  return [
    ...allConcurrent(region).flatMap((statement) => (statement.kind === 'process' ? [statement.statements] : [])),
    ...allDeclarations(region).flatMap((declaration) =>
      declaration.kind === 'subprogram' && declaration.body ? [declaration.body.statements] : [],
    ),
  ];
}

/** The names that a declaration introduces. */
export function declaredNames(declaration: Declaration): readonly Token[] {
  if (declaration.kind === 'enumeration') return [declaration.name, ...declaration.literals];
  if (declaration.kind === 'record') return [declaration.name, ...declaration.fields.flatMap(({ names }) => names)];
  if (declaration.kind === 'component') return [declaration.name, ...declaration.declarations.flatMap(declaredNames)];
  return 'names' in declaration ? declaration.names : 'name' in declaration ? [declaration.name] : [];
}

/** The expressions that a simple statement reads. */
export function ownExpressions(statement: Statement): Expression[] {
  const value = 'value' in statement ? statement.value : 'callee' in statement ? statement.callee : undefined;
  const condition = 'condition' in statement ? statement.condition : undefined;
  return [value ?? [], condition ?? [], 'values' in statement ? statement.values : []].flat();
}
