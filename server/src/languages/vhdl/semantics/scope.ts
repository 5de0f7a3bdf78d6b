import type { NamedConstant, Term } from '../../../rtl/term';
import type { EnumType, Numeric, Type } from '../../../rtl/types';
import type { DeclarationOf, Expression, Subprogram } from '../syntax/ast';
import type { SourceUnit } from './origins';
import { STANDARD_TYPES } from './standard-types';

export type Meaning =
  /** A signal or a variable. `signals` is its value in terms of its signals. */
  | { readonly kind: 'object'; readonly signals: Term; readonly isSignal: boolean }
  /** A constant, a generic, a loop parameter or an argument. */
  | {
      readonly kind: 'value';
      readonly value: () => Term;
      readonly type?: () => Type;
      readonly constant?: NamedConstant;
    }
  | { readonly kind: 'literal'; readonly type: EnumType; readonly position: number }
  | { readonly kind: 'type'; readonly type: () => Type }
  | { readonly kind: 'subprogram'; readonly declaration: Subprogram; readonly scope: Scope }
  | { readonly kind: 'alias'; readonly target: Expression; readonly scope: Scope; readonly type: () => Type }
  | { readonly kind: 'component'; readonly declaration: DeclarationOf<'component'> }
  | { readonly kind: 'unknown' };

export type MeaningOf<Kind> = Meaning & { readonly kind: Kind };

const NONE: readonly Meaning[] = [];
const overloads = ({ kind }: Meaning): boolean => kind === 'literal' || kind === 'subprogram';

/** How the packages in use read vectors as numbers. */
export interface Arithmetic {
  /** What a plain `std_logic_vector` is taken as. */
  readonly plainVectors: Numeric;
  /**
   * Set where only IEEE's numeric packages are in use, which compare a vector with any integer exactly. Synopsys's
   * packages cut the integer to size first.
   */
  readonly comparesExactly?: boolean;
}

/** What one declarative region declares and uses. */
interface Region {
  readonly declared: Map<string, { readonly order: number; meanings: Meaning[] }>;
  /** The packages that use clauses opened here, each with the one name that was asked for, if not all. */
  readonly used: { scope: Scope; only?: string }[];
  /** The name by which an expanded name such as `rtl.state` selects from the region. */
  readonly label?: string;
  isSubprogram?: true;
  arithmetic: Arithmetic;
}

/** The names that are visible at some place. */
export class Scope {
  private readonly region: Region;

  constructor(
    readonly source: SourceUnit,
    private readonly parent?: Scope,
    region: Region | string | undefined = undefined,
    /** How many of the region's names are declared by this place. */
    private readonly visibleNames = Infinity,
  ) {
    const arithmetic = parent?.arithmetic ?? { plainVectors: 'plain' };
    this.region = typeof region === 'object' ? region : { declared: new Map(), used: [], label: region, arithmetic };
  }

  get arithmetic(): Arithmetic {
    return this.region.arithmetic;
  }

  set arithmetic(arithmetic: Arithmetic) {
    this.region.arithmetic = arithmetic;
  }

  get isInSubprogram(): boolean {
    return this.region.isSubprogram ?? this.parent?.isInSubprogram ?? false;
  }

  /** The scope of one call of a subprogram. */
  call(name: string): Scope {
    const inside = this.inner(name);
    inside.region.isSubprogram = true;
    return inside;
  }

  inner(label?: string): Scope {
    return new Scope(this.source, this, label);
  }

  /**
   * This scope without the names that are declared from now on, for what is written here but worked out later. A
   * subprogram sees its `ownName` too, which is declared next.
   */
  soFar(ownName?: string): Scope {
    const { declared } = this.region;
    return new Scope(
      this.source,
      this.parent,
      this.region,
      declared.size + Number(!!ownName && !declared.has(ownName)),
    );
  }

  declare(key: string, meaning: Meaning): void {
    const { declared } = this.region;
    const entry = declared.get(key) ?? { order: declared.size, meanings: [] };
    entry.meanings = [...(overloads(meaning) ? entry.meanings.filter(overloads) : []), meaning];
    declared.set(key, entry);
  }

  use(scope: Scope, only?: string): void {
    this.region.used.push({ scope, only });
  }

  /** What this scope itself declares under a name. */
  own(key: string): readonly Meaning[] {
    const entry = this.region.declared.get(key);
    return entry && entry.order < this.visibleNames ? entry.meanings : NONE;
  }

  /** The unit, block, process, loop or subprogram around this place that has a label. */
  enclosing(label: string): Scope | undefined {
    return this.region.label === label ? this : this.parent?.enclosing(label);
  }

  /** The one meaning of a name, or all its overloads, innermost first. */
  lookUp(key: string): readonly Meaning[] {
    const nearest = this.nearest(key);
    if (nearest && !overloads(nearest[0])) return nearest;
    const visible: Meaning[] = [];
    this.addDirect(key, visible);
    this.addOpened(key, visible);
    const standard = STANDARD_TYPES.get(key);
    if (visible.length === 0) return standard ? [{ kind: 'type', type: () => standard }] : NONE;
    return overloads(visible[0]) ? visible.filter(overloads) : [visible[0]];
  }

  private nearest(key: string): readonly Meaning[] | undefined {
    const own = this.own(key);
    return own.length > 0 ? own : this.parent?.nearest(key);
  }

  private addDirect(key: string, found: Meaning[]): void {
    for (const meaning of this.own(key)) found.push(meaning);
    this.parent?.addDirect(key, found);
  }

  private addOpened(key: string, found: Meaning[]): void {
    for (const { scope, only } of this.region.used) {
      if (only !== undefined && only !== key) continue;
      for (const meaning of scope.own(key)) if (!found.includes(meaning)) found.push(meaning);
    }
    this.parent?.addOpened(key, found);
  }
}
