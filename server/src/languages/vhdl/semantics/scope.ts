import type { DeclarationOf, Expression, Subprogram } from '../syntax/ast';
import type { Site, Term } from './term';
import {
  arrayType,
  BIT,
  BOOLEAN,
  type EnumType,
  type Home,
  INTEGER,
  integerType,
  LOGIC,
  type Numeric,
  type Type,
  UNKNOWN,
} from './types';

export type Meaning =
  /** A signal or a variable. `cells` is its value in terms of its cells. */
  | { readonly kind: 'object'; readonly cells: Term }
  /** A constant, a generic, a loop parameter or an argument. */
  | { readonly kind: 'value'; readonly value: () => Term; readonly constant?: Site['constant'] }
  | { readonly kind: 'literal'; readonly type: EnumType; readonly position: number }
  | { readonly kind: 'type'; readonly type: () => Type }
  | { readonly kind: 'subprogram'; readonly declaration: Subprogram; readonly scope: Scope }
  | { readonly kind: 'alias'; readonly target: Expression; readonly scope: Scope; readonly type: () => Type }
  | { readonly kind: 'component'; readonly declaration: DeclarationOf<'component'> }
  | { readonly kind: 'unknown' };

export type MeaningOf<Kind> = Meaning & { readonly kind: Kind };

const overloads = ({ kind }: Meaning): boolean => kind === 'literal' || kind === 'subprogram';

const STANDARD_TYPES = new Map<string, Type>([
  ['boolean', BOOLEAN],
  ['bit', BIT],
  ['std_logic', LOGIC],
  ['std_ulogic', LOGIC],
  ['integer', INTEGER],
  ['natural', integerType(0, Infinity)],
  ['positive', integerType(1, Infinity)],
  ['bit_vector', arrayType(BIT, undefined)],
  ['boolean_vector', arrayType(BOOLEAN, undefined)],
  ['integer_vector', arrayType(INTEGER, undefined)],
  ['std_logic_vector', arrayType(LOGIC, undefined)],
  ['std_ulogic_vector', arrayType(LOGIC, undefined)],
  ...['unsigned', 'u_unsigned', 'unresolved_unsigned'].map(
    (name) => [name, arrayType(LOGIC, undefined, 'unsigned')] as const,
  ),
  ...['signed', 'u_signed', 'unresolved_signed'].map((name) => [name, arrayType(LOGIC, undefined, 'signed')] as const),
  ...['string', 'character', 'real', 'time'].map((name) => [name, UNKNOWN] as const),
]);

/** The names that are visible at some place. */
export class Scope {
  private readonly declared = new Map<string, Meaning[]>();
  /** The packages that use clauses opened here, each with the one name that was asked for, if not all. */
  private readonly used: { scope: Scope; only?: string }[] = [];
  /** How arithmetic reads a plain `std_logic_vector`, as the packages in use say. */
  plainVectors: Numeric;

  constructor(
    readonly home: Home,
    private readonly parent?: Scope,
  ) {
    this.plainVectors = parent?.plainVectors ?? 'plain';
  }

  inner(): Scope {
    return new Scope(this.home, this);
  }

  declare(key: string, meaning: Meaning): void {
    const others = overloads(meaning) ? (this.declared.get(key)?.filter(overloads) ?? []) : [];
    this.declared.set(key, [...others, meaning]);
  }

  use(scope: Scope, only?: string): void {
    this.used.push({ scope, only });
  }

  /** What this scope itself declares under a name. */
  own(key: string): readonly Meaning[] {
    return this.declared.get(key) ?? [];
  }

  /** The one meaning of a name, or all its overloads, innermost first. */
  lookUp(key: string): Meaning[] {
    const nearest = this.nearest(key);
    if (nearest && !overloads(nearest[0])) return nearest;
    const visible = [...this.direct(key), ...new Set(this.opened(key))];
    const standard = STANDARD_TYPES.get(key);
    if (visible.length === 0) return standard ? [{ kind: 'type', type: () => standard }] : [];
    return overloads(visible[0]) ? visible.filter(overloads) : [visible[0]];
  }

  private nearest(key: string): Meaning[] | undefined {
    return this.declared.get(key) ?? this.parent?.nearest(key);
  }

  private direct(key: string): Meaning[] {
    return [...this.own(key), ...(this.parent?.direct(key) ?? [])];
  }

  private opened(key: string): Meaning[] {
    const here = this.used.flatMap(({ scope, only }) => (only === undefined || only === key ? scope.own(key) : []));
    return [...here, ...(this.parent?.opened(key) ?? [])];
  }
}
