import { lazy, range } from '../../../logic/collections';
import type { Declaration, DeclarationOf, ObjectDeclaration } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { declaredNames } from '../syntax/walk';
import { evaluateAs } from './evaluate';
import { type Execution, NotUnderstood } from './execution';
import { bodyOf } from './packages';
import { Scope } from './scope';
import { arrayTypeOf, resolveType } from './subtypes';
import type { Cell, Term } from './term';
import {
  boundsOf,
  type EnumType,
  indexAt,
  isSplit,
  partCount,
  partType,
  recordType,
  type Type,
  UNKNOWN,
} from './types';

/** Where a declaration stands, as far as its objects need to know. */
export interface Setting {
  /** The labels of the blocks and generates around it. */
  readonly prefix: string;
  readonly depth: number;
  /** In a subprogram, variables are temporary and are collected here. */
  readonly temporaries?: Cell[];
}

export const TOP: Setting = { prefix: '', depth: 0 };

const VECTOR_PACKAGES = new Map([
  ['std_logic_unsigned', 'unsigned'],
  ['numeric_std_unsigned', 'unsigned'],
  ['numeric_bit_unsigned', 'unsigned'],
  ['std_logic_signed', 'signed'],
] as const);

/** Computes a value on first use. One that is defined by itself, or is not understood, is the fallback. */
function deferred<T>(compute: () => T, fallback: () => T): () => T {
  let started = false;
  const known = lazy(() => {
    started = true;
    try {
      return compute();
    } catch (error) {
      if (error instanceof NotUnderstood) return fallback();
      throw error;
    } finally {
      started = false;
    }
  });
  return () => (started ? fallback() : known());
}

function deferredType(compute: () => Type): () => Type {
  return deferred(compute, () => UNKNOWN);
}

export function declareAll(run: Execution, scope: Scope, declarations: readonly Declaration[], setting: Setting): void {
  for (const declaration of declarations) declare(run, scope, declaration, setting);
}

function declare(run: Execution, scope: Scope, declaration: Declaration, setting: Setting): void {
  const declareType = (name: Token, compute: () => Type): void =>
    scope.declare(name.key, { kind: 'type', type: deferredType(compute) });
  switch (declaration.kind) {
    case 'object':
      return declaration.names.forEach((name) => declareObject(run, scope, declaration, name, setting));
    case 'enumeration': {
      const type: EnumType = { kind: 'enum', key: declaration.name.key, declaration, home: scope.home };
      declaration.literals.forEach(({ key }, position) => scope.declare(key, { kind: 'literal', type, position }));
      return declareType(declaration.name, () => type);
    }
    case 'array':
      return declareType(declaration.name, () => arrayTypeOf(run, scope, declaration));
    case 'record':
      return declareType(declaration.name, () =>
        recordType(
          declaration.fields.flatMap(({ names, subtype }) =>
            names.map((token) => ({
              token,
              home: scope.home,
              name: token.text,
              key: token.key,
              type: resolveType(run, scope, subtype),
            })),
          ),
        ),
      );
    case 'subtype':
      return declareType(declaration.name, () => resolveType(run, scope, declaration.subtype));
    case 'alias': {
      const { name, subtype, target } = declaration;
      const type = deferredType(() => (subtype ? resolveType(run, scope, subtype) : UNKNOWN));
      return scope.declare(name.key, { kind: 'alias', target, scope, type });
    }
    case 'subprogram':
      return scope.declare(declaration.name.key, { kind: 'subprogram', declaration, scope });
    case 'component':
      return scope.declare(declaration.name.key, { kind: 'component', declaration });
    case 'use':
    case 'context':
      return useAll(run, scope, declaration);
    case 'unknown':
      return declaration.names.forEach(({ key }) => scope.declare(key, { kind: 'unknown' }));
    default:
  }
}

function declareObject(
  run: Execution,
  scope: Scope,
  declaration: ObjectDeclaration,
  token: Token,
  setting: Setting,
): void {
  const { terms } = run;
  const { objectClass, subtype, initial } = declaration;
  const { home } = scope;
  const type = deferredType(() => resolveType(run, scope, subtype));
  const unknown = lazy(() => run.fresh(token.text, type()));
  const initialValue = initial && deferred(() => evaluateAs(run, scope, initial, type()), unknown);
  if (objectClass === 'generic') return scope.declare(token.key, { kind: 'value', value: unknown });
  if (objectClass === 'constant') {
    // In a subprogram the value may depend on variables, which will have changed by its first use.
    if (setting.temporaries) initialValue?.();
    const constant = { token, declaration, home };
    if (initial && initialValue && !setting.temporaries && home.file === run.home.file) {
      run.trace.constants.push({
        token,
        type,
        value: () => terms.at({ expression: initial, home, constant }, initialValue()),
      });
    }
    return scope.declare(token.key, { kind: 'value', value: initialValue ?? unknown, constant });
  }
  const cellsOf = (name: string, own: Type, start: (() => Term) | undefined, place: Token): Term => {
    if (isSplit(own)) {
      const bounds = boundsOf(own);
      const suffix = (position: number): string =>
        own.kind === 'record' ? `.${own.fields[position].name}` : `(${bounds && indexAt(bounds, position)})`;
      return terms.composite(
        own,
        range(partCount(own) ?? 0).map((position) =>
          cellsOf(
            name + suffix(position),
            partType(own, position),
            start && (() => terms.part(start(), position)),
            own.kind === 'record' && own.fields[position].home.unit === home.unit ? own.fields[position].token : place,
          ),
        ),
      );
    }
    if (setting.temporaries) {
      setting.temporaries.push(run.temporary(start?.() ?? leftmostValue(run, own), own));
      return terms.cell(setting.temporaries[setting.temporaries.length - 1]);
    }
    const key = run.uniqueName(setting.prefix + name);
    return terms.cell({
      name,
      key,
      type: own,
      isVariable: objectClass === 'variable',
      origin: { declaration, token, home, place },
      initial: start,
      depth: setting.depth,
    });
  };
  scope.declare(token.key, { kind: 'object', cells: cellsOf(token.text, type(), initialValue, token) });
}

function leftmostValue(run: Execution, type: Type): Term {
  const { terms } = run;
  if (type.kind === 'enum' || (type.kind === 'bit' && type.flavour !== 'logic')) return terms.constant(type, 0n);
  const count = partCount(type);
  if (count === undefined) return terms.opaque("'U'", type);
  return terms.composite(
    type,
    range(count).map((position) => leftmostValue(run, partType(type, position))),
  );
}

function useAll(run: Execution, scope: Scope, clause: DeclarationOf<'use' | 'context'>, depth = 0): void {
  for (const path of clause.paths) {
    const [library, name, item] = path.length === 2 && path[1] === 'all' ? ['work', ...path] : path;
    if (library === 'ieee' || library === 'std') {
      scope.plainVectors = VECTOR_PACKAGES.get(name as never) ?? scope.plainVectors;
    } else if (clause.kind === 'context' && depth < 8) {
      for (const inner of run.packages.find('context', name)?.unit.declarations ?? []) {
        if (inner.kind === 'use' || inner.kind === 'context') useAll(run, scope, inner, depth + 1);
      }
    } else if (item !== undefined) {
      const opened = openPackage(run, name);
      // Naming a type alone brings its literals too, so such a clause opens the whole package.
      if (opened) scope.use(opened, item === 'all' || opened.own(item)[0]?.kind === 'type' ? undefined : item);
    }
  }
}

/** What a package exports. What only its body declares stays hidden, but completes its constants and subprograms. */
export function openPackage(run: Execution, name: string): Scope | undefined {
  const { scopes } = run.packages;
  if (scopes.has(name)) return scopes.get(name);
  scopes.set(name, undefined);
  const home = run.packages.find('package', name);
  if (!home) return undefined;
  const inside = new Scope(home);
  declareAll(run, inside, [...home.unit.context, ...home.unit.declarations, ...bodyOf(home)], TOP);
  const exported = new Scope(home);
  const keys = home.unit.declarations.flatMap((declaration) =>
    declaration.kind === 'record' || declaration.kind === 'component' ? [declaration.name] : declaredNames(declaration),
  );
  for (const key of new Set(keys.map((token) => token.key))) {
    for (const meaning of inside.own(key)) exported.declare(key, meaning);
  }
  scopes.set(name, exported);
  return exported;
}
