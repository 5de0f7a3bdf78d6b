import { type Budget, BudgetExceeded } from '../logic/budget';
import { getOrAdd, range } from '../logic/collections';
import {
  carriedArguments,
  type Signal,
  containing,
  isLiteral,
  isMetavalue,
  numberOf,
  type Operator,
  type Site,
  type Term,
  twoValued,
} from './term';
import {
  BOOLEAN,
  boundsOf,
  INTEGER,
  integerType,
  isSplit,
  isVector,
  partCount,
  partType,
  type Type,
  UNKNOWN,
  widthOf,
  withOnlyLength,
} from './types';

const MAX_TERMS = 1_000_000;

/** Two 26-bit halves of a hash in one number. */
function mix(hash: number, value: number): number {
  const low = Math.imul((hash % 2 ** 26) ^ (value % 2 ** 26), 0x9e3779b1) + Math.floor(hash / 2 ** 26);
  const high =
    Math.imul(Math.floor(hash / 2 ** 26) ^ Math.floor(value / 2 ** 26), 0x85ebca6b) +
    Math.imul(low ^ (low >>> 13), 0xc2b2ae35);
  return ((high ^ (high >>> 16)) >>> 6) * 2 ** 26 + ((low ^ (low >>> 15)) & (2 ** 26 - 1));
}

/** The name of what a function has returned before it returns. */
export const NO_RESULT = 'no result';

/** The type of a choice between two values, if they have one in common. */
function joinedType(a: Type, b: Type): Type | undefined {
  if (a.key === b.key) return a;
  if (a.kind === 'integer' && b.kind === 'integer')
    return integerType(Math.min(a.low, b.low), Math.max(a.high, b.high));
  if (a.kind !== 'array' || b.kind !== 'array') return UNKNOWN;
  const length = boundsOf(a)?.length;
  if (length === undefined || length !== boundsOf(b)?.length || a.element.key !== b.element.key) return undefined;
  return withOnlyLength(a, length);
}

function holdsLogic(type: Type): boolean {
  if (type.kind === 'array') return holdsLogic(type.element);
  if (type.kind === 'record') return type.fields.some((field) => holdsLogic(field.type));
  return type.kind === 'unknown' || (type.kind === 'bit' && type.flavour === 'logic');
}

type Details = Partial<Pick<Term, 'name' | 'value' | 'signal' | 'site'>>;

/** Builds terms, folding constants on the way. */
export class Terms {
  private readonly table = new Map<number, Term[]>();
  private count = 0;
  private readonly textDigests = new Map<string, number>();
  private readonly distributed = new Map<string, Term>();
  /** How many elements and slices were asked for outside the bounds of their arrays. */
  outOfBoundsCount = 0;
  readonly false: Term;
  readonly true: Term;
  readonly hasEdge = containing(({ operator }) => operator === 'edge');
  /** A term as it is while no clock has an edge. */
  readonly betweenEdges = this.rewriter((term) =>
    term.operator === 'edge' ? this.false : this.hasEdge(term) ? undefined : term,
  );

  constructor(private readonly budget: Budget) {
    this.false = this.make('constant', BOOLEAN, [], { value: 0 });
    this.true = this.make('constant', BOOLEAN, [], { value: 1 });
  }

  bit(value: boolean): Term {
    return value ? this.true : this.false;
  }

  integer(value: number): Term {
    return Number.isSafeInteger(value)
      ? this.make('constant', integerType(value, value), [], { value })
      : this.opaque(`${value}`, INTEGER);
  }

  /** The constant of a scalar or vector type that holds a number. */
  constant(type: Type, value: bigint): Term {
    if (type.kind === 'bit') return this.bit(value !== 0n);
    if (type.kind === 'integer') return this.integer(Number(value));
    if (!isVector(type))
      return this.make('constant', type.kind === 'enum' ? (type.base ?? type) : type, [], { value: Number(value) });
    const bits = range(widthOf(type)).map((bit) => this.bit(((value >> BigInt(bit)) & 1n) === 1n));
    return this.composite(type, bits.reverse());
  }

  /** The same value, marked with where it was written. Only values that could be states are marked. */
  at(site: Site | undefined, term: Term): Term {
    const { operator, type, args, value } = term;
    const couldBeState =
      operator === 'constant'
        ? type.kind !== 'bit'
        : operator === 'composite' && isVector(type) && args.every((bit) => bit.args.length === 0 && !bit.signal);
    return couldBeState && site ? this.make(operator, type, args, { value, site }) : term;
  }

  signal(signal: Signal, operator: 'signal' | 'held' = 'signal'): Term {
    return this.make(operator, signal.type, [], { signal, name: signal.key });
  }

  /**
   * An edge keeps the identity of the signal that it was written for. A copy of a clock comes a delta cycle later in a
   * simulation, so its edges are not taken to coincide with those of the original.
   */
  edge(kind: string, clock: Term): Term {
    return this.make('edge', BOOLEAN, [clock], { name: kind, value: clock.digest % 2 ** 40 });
  }

  /** A result that holds as long as its operands are free of metavalues. */
  test(name: string, result: Term, operands: readonly Term[], type: Type = BOOLEAN): Term {
    const isAtRisk = operands.some((operand) => operand.isLogic && !isLiteral(operand)) && result.operator !== 'opaque';
    return isAtRisk ? this.make('test', type, [result, ...operands], { name }) : result;
  }

  metavalue(stored: Term): Term {
    return stored.isConstant ? this.false : this.make('metavalue', BOOLEAN, [stored]);
  }

  outOfBounds(unknown: Term): Term {
    this.outOfBoundsCount++;
    return unknown;
  }

  opaque(name: string, type: Type, args: readonly Term[] = []): Term {
    return this.make('opaque', type, args, { name });
  }

  not(a: Term): Term {
    if (a.isConstant) return this.bit(a.value === 0);
    return a.operator === 'not' ? a.args[0] : this.make('not', a.type, [a]);
  }

  and(a: Term, b: Term): Term {
    if (a === this.false || b === this.true || a === b) return a;
    if (b === this.false || a === this.true) return b;
    return this.clockEdge(a, b) ?? this.clockEdge(b, a) ?? this.make('and', a.type, [a, b]);
  }

  or(a: Term, b: Term): Term {
    if (a === this.true || b === this.false || a === b) return a;
    if (b === this.true || a === this.false) return b;
    return this.make('or', a.type, [a, b]);
  }

  xor(a: Term, b: Term): Term {
    if (a.isConstant) return a.value === 1 ? this.not(b) : b;
    return b.isConstant ? this.xor(b, a) : this.make('xor', a.type, [a, b]);
  }

  ite(condition: Term, then: Term, otherwise: Term): Term {
    if (condition === this.true || then === otherwise) return then;
    // A function that ends without a `return` stops the simulation, so what it has not returned yet never counts.
    if (condition === this.false || then.name === NO_RESULT) return otherwise;
    if (otherwise.name === NO_RESULT) return then;
    if (then === this.true && otherwise === this.false) return condition;
    if (then === this.false && otherwise === this.true) return this.not(condition);
    const [a, b] = [then.type, otherwise.type];
    if (isSplit(a) && a.key === b.key) {
      return this.composite(
        a,
        this.parts(then).map((part, position) => this.ite(condition, part, this.part(otherwise, position))),
      );
    }
    const joined = joinedType(a, b);
    if (!joined) return this.opaque('either', UNKNOWN, [condition, then, otherwise]);
    return this.make('ite', joined, [condition, then, otherwise]);
  }

  /** For two values of one type and size. */
  equal(a: Term, b: Term): Term {
    if (a.isConstant && b.isConstant && numberOf(a) !== undefined) return this.bit(numberOf(a) === numberOf(b));
    if (a.isConstant && !b.isConstant) return this.equal(b, a);
    // In hardware nothing is equal to 'X' or 'Z' and in simulation something may be, so neither is assumed.
    const isMeta = (term: Term): boolean =>
      term.operator === 'composite' ? term.args.some(isMeta) : isMetavalue(term);
    if (isMeta(a) || isMeta(b)) return this.opaque('=', BOOLEAN, [a, b]);
    return a.type.kind === 'bit' ? this.not(this.xor(a, b)) : this.make('equal', BOOLEAN, [a, b]);
  }

  less(a: Term, b: Term): Term {
    return a.isConstant && b.isConstant ? this.bit(a.value < b.value) : this.make('less', BOOLEAN, [a, b]);
  }

  sum(operator: 'add' | 'subtract', a: Term, b: Term): Term {
    if (a.isConstant && b.isConstant) return this.integer(operator === 'add' ? a.value + b.value : a.value - b.value);
    if (operator === 'add' && a.isConstant) return this.sum(operator, b, a);
    const [x, y] = [a.type, b.type].map((type) => (type.kind === 'integer' ? type : INTEGER));
    const type =
      operator === 'add' ? integerType(x.low + y.low, x.high + y.high) : integerType(x.low - y.high, x.high - y.low);
    return this.make(operator, type, [a, b]);
  }

  composite(type: Type, parts: readonly Term[]): Term {
    const whole = parts[0]?.operator === 'part' ? parts[0].args[0] : undefined;
    const isWhole =
      whole?.type.key === type.key &&
      !isSplit(type) &&
      parts.every((part, position) => part.operator === 'part' && part.args[0] === whole && part.value === position);
    return isWhole ? whole : this.make('composite', type, parts);
  }

  /** The field or element at a position, counted from the left. */
  part(term: Term, position: number): Term {
    if (term.operator === 'composite' && position < term.args.length) return term.args[position];
    if (term.operator === 'ite')
      return this.overChoice(`part ${position}`, term, (value) => this.part(value, position));
    if (term.operator === 'cast' && term.args[0].type.kind === 'array' && partCount(term.args[0].type) !== undefined)
      return this.part(term.args[0], position);
    return this.make('part', partType(term.type, position), [term], { value: position });
  }

  parts(term: Term): Term[] {
    return range(partCount(term.type) ?? 0).map((position) => this.part(term, position));
  }

  /** A value as another type: between vectors of one length, between vectors and integers, or from an enumeration. */
  cast(term: Term, type: Type): Term {
    const from = term.type;
    if (from.key === type.key) return term;
    if (
      from.kind === 'integer' &&
      type.kind === 'integer' &&
      (term.isConstant || widthOf(type) === Infinity || (type.low <= from.low && from.high <= type.high))
    )
      return term;
    if (term.operator === 'ite') return this.overChoice(`cast ${type.key}`, term, (value) => this.cast(value, type));
    if (term.operator === 'composite' && type.kind === from.kind && partCount(type) === term.args.length) {
      return this.at(term.site, this.composite(type, term.args));
    }
    const value = numberOf(term);
    if (value === undefined || type.kind === 'unknown' || (isVector(type) && widthOf(type) === Infinity))
      return this.make('cast', type, [term]);
    const signed = from.kind === 'array' && from.numeric === 'signed' ? BigInt.asIntN(term.args.length, value) : value;
    return this.at(from.kind === 'enum' ? undefined : term.site, this.constant(type, signed));
  }

  /** A memoized function that rebuilds terms, with those that `replace` answers for replaced. */
  rewriter(replace: (term: Term, rewrite: (term: Term) => Term) => Term | undefined): (term: Term) => Term {
    const known = new Map<Term, Term>();
    const rewrite = (term: Term): Term => {
      let result = known.get(term);
      if (!result) known.set(term, (result = replace(term, rewrite) ?? this.rebuild(term, rewrite)));
      return result;
    };
    return rewrite;
  }

  private rebuild(term: Term, rewrite: (term: Term) => Term): Term {
    if (term.args.length === 0 || term.isConstant) return term;
    const a = rewrite(term.args[0]);
    if (term.operator === 'ite' && a.isConstant) return rewrite(term.args[a.value === 1 ? 1 : 2]);
    const args = term.args.map(rewrite);
    if (args.every((arg, index) => arg === term.args[index])) return term;
    switch (term.operator) {
      case 'not':
        return this.not(a);
      case 'and':
      case 'or':
      case 'xor':
      case 'equal':
      case 'less':
        return this[term.operator](a, args[1]);
      case 'add':
      case 'subtract':
        return this.sum(term.operator, a, args[1]);
      case 'ite':
        return this.ite(a, args[1], args[2]);
      case 'composite':
        return this.composite(term.type, args);
      case 'part':
        return this.part(a, term.value);
      case 'cast':
        return this.cast(a, term.type);
      case 'test':
        return this.test(term.name, a, args.slice(1), term.type);
      case 'metavalue':
        return this.metavalue(a);
      default:
        return this.make(term.operator, term.type, args, term);
    }
  }

  /** Reads `clk'event and clk = '1'` as a rising edge, even with another condition before it. */
  private clockEdge(event: Term, level: Term): Term | undefined {
    if (event.operator === 'and' && event.args[1].name === 'event') {
      const edge = this.clockEdge(event.args[1], level);
      return edge && this.and(event.args[0], edge);
    }
    if (event.operator !== 'edge' || event.name !== 'event') return undefined;
    const [clock] = event.args;
    if (twoValued(level) === clock) return this.edge('rising_edge', clock);
    return twoValued(level) === this.not(clock) ? this.edge('falling_edge', clock) : undefined;
  }

  private overChoice(what: string, choice: Term, apply: (value: Term) => Term): Term {
    const [condition, then, otherwise] = choice.args;
    return getOrAdd(this.distributed, `${what} ${choice.id}`, () => this.ite(condition, apply(then), apply(otherwise)));
  }

  private digestOf(text: string): number {
    return getOrAdd(this.textDigests, text, () =>
      [...text].reduce((hash, character) => mix(hash, character.charCodeAt(0)), 1),
    );
  }

  private make(operator: Operator, type: Type, args: readonly Term[], details: Details = {}): Term {
    const { name = '', value = 0, signal, site } = details;
    // A literal is hashed by its name, so that its digest survives the removal of other literals.
    const isEnumerationLiteral = operator === 'constant' && type.kind === 'enum';
    const identity = isEnumerationLiteral
      ? this.digestOf(type.declaration.literals[value].key)
      : mix(this.digestOf(name), 2 * Math.abs(value) + Number(value < 0));
    let digest = mix(mix(this.digestOf(operator), identity), this.digestOf(type.key));
    let slot = (digest % 2 ** 26) ^ (site?.expression.start ?? 0);
    for (const arg of args) {
      digest = mix(digest, arg.digest);
      slot = (Math.imul(slot, 31) + arg.id) & 0x3fffffff;
    }
    const bucket = getOrAdd(this.table, slot, () => []);
    for (const term of bucket) {
      const sameOrigin =
        term.signal === signal && term.site?.expression === site?.expression && term.site?.constant === site?.constant;
      if (
        term.digest === digest &&
        sameOrigin &&
        (!isEnumerationLiteral || term.type === type) &&
        args.every((arg, index) => arg === term.args[index])
      )
        return term;
    }
    if (++this.count % 1024 === 0) this.budget.check();
    if (this.count > MAX_TERMS) throw new BudgetExceeded('memory');
    const isConstant = operator === 'constant' || (operator === 'composite' && args.every((arg) => arg.isConstant));
    const term = {
      id: this.count,
      operator,
      type,
      args,
      name,
      value,
      signal,
      site,
      digest,
      isConstant,
      isLogic: false,
    };
    term.isLogic = signal
      ? !signal.isInput && holdsLogic(type)
      : isMetavalue(term) || carriedArguments(term).some(({ isLogic }) => isLogic);
    bucket.push(term);
    return term;
  }
}
