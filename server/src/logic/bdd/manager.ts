import { type Bdd, FALSE, MISS, NodeStore, not, TRUE } from './store';

export { type Bdd, FALSE, not, TRUE };

/** Cache tags. They lie above every edge, since a store holds fewer than 2^25 nodes. */
const AND = 1 << 26;
const XOR = 2 << 26;
const ITE = 3 << 26;
const AND_EXISTS = 4 << 26;
const INTERSECTS = 5 << 26;
const CONSTRAIN = 6 << 26;
const RESTRICT = 7 << 26;
const SHIFT = 8 << 26;

/**
 * Reduced ordered binary decision diagrams with complement edges (Bryant, "Graph-Based Algorithms for Boolean
 * Function Manipulation"). Every operator has the same steps: terminal cases, cache, cofactors, recursion, reduction.
 */
export class BddManager extends NodeStore {
  literal(variable: number, value: boolean): Bdd {
    return value ? this.variable(variable) : not(this.variable(variable));
  }

  and(f: Bdd, g: Bdd): Bdd {
    if (f > g) return this.and(g, f);
    if (f === FALSE || f === not(g)) return FALSE;
    if (f === TRUE || f === g) return g;
    const cached = this.lookUp(AND | f, g, 0);
    if (cached !== MISS) return cached;
    const level = Math.min(this.level(f), this.level(g));
    const low = this.and(this.lowAt(f, level), this.lowAt(g, level));
    const high = this.and(this.highAt(f, level), this.highAt(g, level));
    return this.remember(AND | f, g, 0, this.node(level, low, high));
  }

  or(f: Bdd, g: Bdd): Bdd {
    return not(this.and(not(f), not(g)));
  }

  xor(f: Bdd, g: Bdd): Bdd {
    const complement = (f ^ g) & 1;
    const first = Math.min(f, g) & ~1;
    const second = Math.max(f, g) & ~1;
    if (first === second) return complement;
    if (first === FALSE) return second ^ complement;
    const cached = this.lookUp(XOR | first, second, 0);
    if (cached !== MISS) return cached ^ complement;
    const level = Math.min(this.level(first), this.level(second));
    const low = this.xor(this.lowAt(first, level), this.lowAt(second, level));
    const high = this.xor(this.highAt(first, level), this.highAt(second, level));
    return this.remember(XOR | first, second, 0, this.node(level, low, high)) ^ complement;
  }

  xnor(f: Bdd, g: Bdd): Bdd {
    return not(this.xor(f, g));
  }

  /** If `f` then `g` else `h`. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if (g === TRUE || g === f) return this.or(f, h);
    if (g === FALSE || g === not(f)) return this.and(not(f), h);
    if (h === FALSE || h === f) return this.and(f, g);
    if (h === TRUE || h === not(f)) return this.or(not(f), g);
    if (f & 1) return this.ite(not(f), h, g);
    if (g & 1) return not(this.ite(f, not(g), not(h)));
    const cached = this.lookUp(ITE | f, g, h);
    if (cached !== MISS) return cached;
    const level = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.ite(this.lowAt(f, level), this.lowAt(g, level), this.lowAt(h, level));
    const high = this.ite(this.highAt(f, level), this.highAt(g, level), this.highAt(h, level));
    return this.remember(ITE | f, g, h, this.node(level, low, high));
  }

  all(functions: Iterable<Bdd>): Bdd {
    let result = TRUE;
    for (const f of functions) result = this.and(result, f);
    return result;
  }

  any(functions: Iterable<Bdd>): Bdd {
    let result = FALSE;
    for (const f of functions) result = this.or(result, f);
    return result;
  }

  /** Whether `f` and `g` can both be true. It makes no nodes. */
  intersects(f: Bdd, g: Bdd): boolean {
    if (f > g) return this.intersects(g, f);
    if (f === FALSE || f === not(g)) return false;
    if (f === TRUE || f === g) return true;
    const cached = this.lookUp(INTERSECTS | f, g, 0);
    if (cached !== MISS) return cached === TRUE;
    const level = Math.min(this.level(f), this.level(g));
    const result =
      this.intersects(this.lowAt(f, level), this.lowAt(g, level)) ||
      this.intersects(this.highAt(f, level), this.highAt(g, level));
    this.remember(INTERSECTS | f, g, 0, result ? TRUE : FALSE);
    return result;
  }

  implies(f: Bdd, g: Bdd): boolean {
    return !this.intersects(f, not(g));
  }

  /** The conjunction of the given variables: the form in which the quantifiers take a set. */
  variableSet(variables: Iterable<number>): Bdd {
    const literals = [...variables].map((variable) => this.variable(variable));
    return this.all(literals.sort((f, g) => this.level(g) - this.level(f)));
  }

  exists(f: Bdd, variables: Bdd): Bdd {
    return this.andExists(TRUE, f, variables);
  }

  forAll(f: Bdd, variables: Bdd): Bdd {
    return not(this.exists(not(f), variables));
  }

  /** The relational product: "f and g" with the variables quantified away, without building the conjunction. */
  andExists(f: Bdd, g: Bdd, variables: Bdd): Bdd {
    if (f > g) return this.andExists(g, f, variables);
    if (f === FALSE || f === not(g)) return FALSE;
    if (g === TRUE) return TRUE;
    if (f === g) f = TRUE;
    const level = Math.min(this.level(f), this.level(g));
    while (this.level(variables) < level) variables = this.high(variables);
    if (variables === TRUE) return this.and(f, g);
    const cached = this.lookUp(AND_EXISTS | f, g, variables);
    if (cached !== MISS) return cached;
    const quantified = this.level(variables) === level;
    const low = this.andExists(this.lowAt(f, level), this.lowAt(g, level), variables);
    if (quantified && low === TRUE) return this.remember(AND_EXISTS | f, g, variables, TRUE);
    const high = this.andExists(this.highAt(f, level), this.highAt(g, level), variables);
    return this.remember(AND_EXISTS | f, g, variables, quantified ? this.or(low, high) : this.node(level, low, high));
  }

  /**
   * The generalized cofactor (Coudert, Berthet and Madre): it agrees with `f` on the care set, and elsewhere takes
   * the value at the nearest point of the care set. For a cube it is the ordinary cofactor.
   */
  constrain(f: Bdd, careSet: Bdd): Bdd {
    if (careSet <= TRUE || f <= TRUE) return f;
    if (f === careSet) return TRUE;
    if (f & 1) return not(this.constrain(not(f), careSet));
    const cached = this.lookUp(CONSTRAIN | f, careSet, 0);
    if (cached !== MISS) return cached;
    const level = Math.min(this.level(f), this.level(careSet));
    const careLow = this.lowAt(careSet, level);
    const careHigh = this.highAt(careSet, level);
    const low = careLow === FALSE ? MISS : this.constrain(this.lowAt(f, level), careLow);
    const high = careHigh === FALSE ? low : this.constrain(this.highAt(f, level), careHigh);
    return this.remember(CONSTRAIN | f, careSet, 0, low === MISS ? high : this.node(level, low, high));
  }

  /** Like `constrain`, but it never brings in a variable that `f` does not have, and so is usually smaller. */
  restrict(f: Bdd, careSet: Bdd): Bdd {
    if (careSet <= TRUE || f <= TRUE) return f;
    if (f & 1) return not(this.restrict(not(f), careSet));
    const cached = this.lookUp(RESTRICT | f, careSet, 0);
    if (cached !== MISS) return cached;
    const level = this.level(f);
    if (this.level(careSet) < level) {
      return this.remember(RESTRICT | f, careSet, 0, this.restrict(f, this.or(this.low(careSet), this.high(careSet))));
    }
    const careLow = this.lowAt(careSet, level);
    const careHigh = this.highAt(careSet, level);
    const low = careLow === FALSE ? MISS : this.restrict(this.low(f), careLow);
    const high = careHigh === FALSE ? low : this.restrict(this.high(f), careHigh);
    return this.remember(RESTRICT | f, careSet, 0, low === MISS ? high : this.node(level, low, high));
  }

  /** Adds `offset` to the number of each variable from `first` on. That must not change their order. */
  shift(f: Bdd, offset: number, first: number): Bdd {
    if (f <= TRUE) return f;
    if (f & 1) return not(this.shift(not(f), offset, first));
    const cached = this.lookUp(SHIFT | f, offset, first);
    if (cached !== MISS) return cached;
    const variable = this.topVariable(f);
    const low = this.shift(this.low(f), offset, first);
    const high = this.shift(this.high(f), offset, first);
    return this.remember(
      SHIFT | f,
      offset,
      first,
      this.node(this.levelOf[variable < first ? variable : variable + offset], low, high),
    );
  }

  cofactor(f: Bdd, variable: number, value: boolean): Bdd {
    return this.constrain(f, this.literal(variable, value));
  }

  /**
   * A function that rebuilds functions of `source`, which may be this manager, with each variable replaced by a
   * function of this manager. It remembers its results, so it must not be used across a collection.
   */
  substitution(source: NodeStore, replacement: (variable: number) => Bdd): (f: Bdd) => Bdd {
    const rebuilt = new Map<Bdd, Bdd>();
    const rebuild = (f: Bdd): Bdd => {
      if (f <= TRUE) return f;
      if (f & 1) return not(rebuild(not(f)));
      let result = rebuilt.get(f);
      if (result === undefined) {
        result = this.ite(replacement(source.topVariable(f)), rebuild(source.high(f)), rebuild(source.low(f)));
        rebuilt.set(f, result);
      }
      return result;
    };
    return rebuild;
  }
}
