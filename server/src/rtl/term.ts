import type { Expression, ObjectDeclaration } from '../languages/vhdl/syntax/ast';
import type { Token } from '../languages/vhdl/syntax/tokens';
import { BOOLEAN, type SourceUnit, isVector, type Type } from './types';

/** A signal or a variable, or one field of a record: the smallest thing that is a register or not as a whole. */
export interface Signal {
  /** As the user would write it, such as `r.state`. */
  readonly name: string;
  /** Unique within an architecture. */
  readonly key: string;
  readonly type: Type;
  readonly isVariable: boolean;
  readonly isInput?: boolean;
  /** The declaration of the object that it is part of. The executor's own flags have none. */
  readonly origin?: {
    readonly declaration: ObjectDeclaration;
    readonly token: Token;
    readonly source: SourceUnit;
    /** The type of the whole object. */
    readonly type: Type;
    /** The name of its field where that is declared nearby, and else the name of the object. */
    readonly place: Token;
  };
  /** Its declared initial value. A port that drives it has the last word. */
  initial?: () => Term;
  /** How many conditional generates lie around its declaration. */
  readonly depth: number;
}

/** Where in the source a constant value was written. */
export interface Site {
  readonly expression: Expression;
  readonly source: SourceUnit;
  /** The declared constant that the expression names, or the one that this in turn stands for. */
  readonly constant?: { readonly token: Token; readonly declaration: ObjectDeclaration; readonly source: SourceUnit };
}

export type Operator =
  /** A bit, the position of an enumeration literal, or an integer, in `value`. */
  | 'constant'
  /** The value that a signal shows; and in a process, the value that a signal keeps if it is not assigned. */
  | 'signal'
  | 'held'
  /** True at the instant of a clock edge. */
  | 'edge'
  | 'not'
  | 'and'
  | 'or'
  | 'xor'
  | 'ite'
  | 'equal'
  /** On integers, without overflow. */
  | 'less'
  | 'add'
  | 'subtract'
  /** A record or an array from its parts; and the part at the position in `value`. */
  | 'composite'
  | 'part'
  /** The same bits, or the same number cut to size, as another type. */
  | 'cast'
  /**
   * The first argument, a test that holds for bits of 0 and 1, of the others, which may hold a metavalue such as 'Z'.
   * It stands only until it is known which signals can.
   */
  | 'test'
  /** Whether a stored value holds a metavalue. */
  | 'metavalue'
  /** Anything else, as a function `name` of its arguments. It is equal only to itself. */
  | 'opaque';

/** A value as a function of signals. Terms are shared: those built alike are one object. */
export interface Term {
  readonly id: number;
  readonly operator: Operator;
  readonly type: Type;
  readonly args: readonly Term[];
  readonly name: string;
  readonly value: number;
  readonly signal?: Signal;
  readonly site?: Site;
  /** A hash of the structure without its sites, which is the same whenever the same text is read. */
  readonly digest: number;
  /** Whether it is a constant, or a composite of constants. */
  readonly isConstant: boolean;
  /** Whether it is computed from std_logic bits that the design itself may have given a metavalue. */
  readonly isLogic: boolean;
}

/** The number that a constant scalar or vector holds. A vector is read as unsigned. */
export function numberOf(term: Term): bigint | undefined {
  if (!term.isConstant) return undefined;
  if (term.operator === 'constant') return BigInt(term.value);
  return isVector(term.type) ? term.args.reduce((value, bit) => 2n * value + BigInt(bit.value), 0n) : undefined;
}

/** Whether a term is one of the literals 'U', 'X', 'Z', 'W', 'L', 'H' and '-'. */
export function isMetavalue({ operator, name }: Term): boolean {
  return operator === 'opaque' && name.startsWith("'");
}

/** Whether a term is a bit or a vector that is written out, with or without metavalues. */
export function isLiteral(term: Term): boolean {
  return term.isConstant || isMetavalue(term) || (term.operator === 'composite' && term.args.every(isLiteral));
}

/** The arguments whose metavalues would show in a term's own value. */
export function carriedArguments({ operator, type, args }: Term): readonly Term[] {
  if (operator === 'ite') return args.slice(1);
  if (operator === 'test') return type.kind === 'bit' && type.flavour === 'boolean' ? [] : args.slice(1);
  const isDecision = ['equal', 'less', 'edge', 'metavalue'].includes(operator);
  return isDecision || type.kind === 'enum' || (operator === 'opaque' && type === BOOLEAN) ? [] : args;
}

/** A test as it is for bits of 0 and 1. */
export function twoValued(term: Term): Term {
  return term.operator === 'test' ? twoValued(term.args[0]) : term;
}

/** The term and all below it. */
export function subterms(roots: readonly Term[]): Set<Term> {
  const found = new Set(roots);
  for (const term of found) for (const arg of term.args) found.add(arg);
  return found;
}

/** The choices of a term and the values that they choose between: all that it may pass on unchanged. */
export function valueCone(root: Term): Term[] {
  const found = new Set([root]);
  for (const term of found) {
    if (term.operator === 'ite') found.add(term.args[1]).add(term.args[2]);
    else if (isView(term)) found.add(term.args[0]);
  }
  return [...found];
}

export function valueLeaves(root: Term): Term[] {
  return valueCone(root).filter((term) => term.operator !== 'ite' && !isView(term));
}

/** Whether a term only shows its argument under other bounds, or as another kind of vector. */
export function isView(term: Term): boolean {
  return term.operator === 'cast' && term.type.kind === term.args[0].type.kind && term.type.kind !== 'unknown';
}

/** A memoized test of whether a term contains one that satisfies a condition. */
export function containing(condition: (term: Term) => boolean): (term: Term) => boolean {
  const known = new Map<Term, boolean>();
  const contains = (term: Term): boolean => {
    let result = known.get(term);
    if (result === undefined) known.set(term, (result = condition(term) || term.args.some(contains)));
    return result;
  };
  return contains;
}
