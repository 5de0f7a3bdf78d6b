/** Where a file declares and uses each name, and which declarations a name can mean by the rules of scope alone. */
import { getOrAdd, groupBy, lazy } from '../../../logic/collections';
import { encloses, LineIndex, type Span } from '../../../model/text';
import type { Declaration, Expression, Region, Statement, VhdlFile } from './ast';
import { Roles } from './roles';
import type { Token } from './tokens';
import { allStatements, declaredNames, unparenthesized } from './walk';

export interface Declared {
  readonly token: Token;
  /** Absent for the parameter of a loop or of a generate. */
  readonly declaration?: Declaration;
  /** The unit, block, process, subprogram or loop that it is declared in. For a field or a component's port, nothing. */
  readonly region?: Span;
  /** A literal or a subprogram, which hides no other of these. */
  readonly isOverloadable: boolean;
}

export class NameIndex {
  private readonly positions: Map<string, number[]>;
  private readonly declared = new Map<string, Declared[]>();
  private readonly lines = lazy(() => new LineIndex(this.file.text));
  readonly roles = lazy(() => new Roles(this.file));

  constructor(readonly file: VhdlFile) {
    this.positions = groupBy(file.tokens.keys(), (position) => file.tokens[position].key);
    for (const unit of file.units) this.region(unit, unit);
  }

  /** Every token that is spelled like a name, each with its index. */
  tokensNamed(key: string, within?: Span): { token: Token; position: number }[] {
    const all = (this.positions.get(key) ?? []).map((position) => ({ token: this.file.tokens[position], position }));
    return within ? all.filter(({ token }) => encloses(within, token)) : all;
  }

  declarationsOf(key: string): readonly Declared[] {
    return this.declared.get(key) ?? [];
  }

  /** The declarations in the file that a name at some place can mean, innermost first. */
  visibleAt(key: string, place: Span): Declared[] {
    const before = this.declarationsOf(key)
      .filter(({ token, region }) => region && encloses(region, place) && token.start <= place.start)
      .sort((a, b) => b.token.start - a.token.start);
    const hider = before.findIndex(({ isOverloadable }) => !isOverloadable);
    return hider < 0 ? before : before.slice(0, Math.max(1, hider));
  }

  /** The declarations of the object, field or function whose value a name has, as far as the file tells. */
  declarationsBehind(written: Expression): Declaration[] {
    const name = unparenthesized(written);
    if (name.kind === 'apply') return this.declarationsBehind(name.prefix).filter(({ kind }) => kind === 'subprogram');
    if (name.kind !== 'name' && name.kind !== 'select') return [];
    const { key } = name.token;
    const found =
      name.kind === 'name' ? this.visibleAt(key, name) : this.declarationsOf(key).filter(({ region }) => !region);
    return found.flatMap(({ declaration, isOverloadable }) =>
      declaration && !(isOverloadable && declaration.kind === 'enumeration') ? declaration : [],
    );
  }

  /** A place as a message gives it. */
  lineOf({ start }: Span): string {
    return `line ${this.lines().place(start).line}`;
  }

  private add(token: Token, declaration: Declaration | undefined, region: Span | undefined): void {
    const isLiteral = declaration?.kind === 'enumeration' && token !== declaration.name;
    const isOverloadable = isLiteral || declaration?.kind === 'subprogram';
    getOrAdd(this.declared, token.key, () => []).push({ token, declaration, region, isOverloadable });
  }

  private region({ declarations, statements }: Region, span: Span): void {
    this.declarations(declarations, span);
    for (const statement of statements) {
      if (statement.kind === 'process') this.body(statement.declarations, statement.statements, statement);
      if (statement.kind !== 'generate') continue;
      if (statement.variable) this.add(statement.variable, undefined, statement);
      for (const alternative of statement.alternatives) this.region(alternative, statement);
    }
  }

  private body(declarations: readonly Declaration[], statements: readonly Statement[], span: Span): void {
    this.declarations(declarations, span);
    for (const statement of allStatements(statements)) {
      if (statement.kind === 'loop' && statement.variable) this.add(statement.variable, undefined, statement);
    }
  }

  private declarations(declarations: readonly Declaration[], region: Span | undefined): void {
    for (const declaration of declarations) {
      if (declaration.kind === 'record' || declaration.kind === 'component') {
        this.add(declaration.name, declaration, region);
        this.declarations(declaration.kind === 'record' ? declaration.fields : declaration.declarations, undefined);
      } else for (const token of declaredNames(declaration)) this.add(token, declaration, region);
      if (declaration.kind === 'subprogram') {
        const { parameters, body } = declaration;
        this.body([...parameters, ...(body?.declarations ?? [])], body?.statements ?? [], declaration);
      }
    }
  }
}

/** A syntax tree never changes, so its index shows only in the time taken. */
const indexes = new WeakMap<VhdlFile, NameIndex>();

export function nameIndex(file: VhdlFile): NameIndex {
  const index = indexes.get(file) ?? new NameIndex(file);
  indexes.set(file, index);
  return index;
}
