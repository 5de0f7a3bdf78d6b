import { closure, getOrAdd, range, unique } from '../../logic/collections';
import type { Module, Register } from '../module';
import { type Signal, containing, isView, numberOf, subterms, type Term, valueCone, valueLeaves } from '../term';
import { isVector, type Type, widthOf } from '../types';

/** A symbolic value that logic reads, produces, or both, as a state register does. */
export interface StateVariable {
  readonly module: Module;
  readonly signal: Signal;
  readonly type: Type;
  /** Each value that it can have. */
  readonly values: readonly Term[];
  /** What is produced. */
  readonly next?: Term;
  /** Each constant, with its site, that is assigned to it or compared with it. */
  readonly written: readonly Term[];
  /** The condition on generics under which it exists. */
  readonly assumed?: Term;
  readonly dependsOnIt: (term: Term) => boolean;
  /** The term while the state variable has the value with the given index. */
  at(index: number, term: Term): Term;
}

const MAX_STATES = 4096;
/** Every value of a register that is set bit by bit counts as a state, so it has to be narrow. */
const MAX_BITS_SET_IN_PARTS = 4;

export function makeStateVariable(
  module: Module,
  signal: Signal,
  next: Term | undefined,
  written: readonly Term[],
  assumed?: Term,
): StateVariable {
  const { terms } = module.run;
  const { type } = signal;
  const numbers =
    type.kind === 'enum'
      ? range(type.declaration.literals.length).map(BigInt)
      : unique(written.flatMap((term) => numberOf(term) ?? []));
  const values = numbers.map((number) => terms.constant(type, number));
  const dependsOnIt = dependenceOn(module, signal);
  const changes = assumed ? containing((term) => term.signal === signal || term === assumed) : dependsOnIt;
  const rewriters = new Map<number, (term: Term) => Term>();
  const rewriterFor = (index: number): ((term: Term) => Term) =>
    terms.rewriter((term) =>
      term.signal === signal ? values[index] : term === assumed ? terms.true : changes(term) ? undefined : term,
    );
  return {
    module,
    signal,
    type,
    values,
    next,
    written,
    assumed,
    dependsOnIt,
    at: (index, term) => getOrAdd(rewriters, index, () => rewriterFor(index))(term),
  };
}

/** A constant that is written with 'X' or '-' in it, as a `when others` branch may assign. */
export function isDontCare(term: Term): boolean {
  return (
    term.operator === 'composite' &&
    !term.isConstant &&
    term.args.every((bit) => bit.isConstant || bit.name.startsWith("'"))
  );
}

/** Whether a vector is put together from bits, and takes none of the register's own from another position, as a shift does. */
function isSetInParts(value: Term, signal: Signal): boolean {
  if (value.operator !== 'composite' || value.isConstant || isDontCare(value)) return false;
  const leaves = value.args.map(valueLeaves);
  const isMoved = (bit: Term, position: number): boolean =>
    bit.operator === 'part' && bit.args[0].signal === signal && bit.value !== position;
  return !leaves.some((bits, position) => bits.some((bit) => isMoved(bit, position)));
}

/** The values that a register may be given, through any registers that only hold them for a while. */
function sourcesOf(module: Module, { signal, next }: Register): Term[] {
  const holders = new Set([signal]);
  const leaves = new Set(valueLeaves(next));
  for (const leaf of leaves) {
    const holder = leaf.signal && module.registers.get(leaf.signal);
    if (!holder) continue;
    if (!holders.has(holder.signal))
      for (const inner of [...valueLeaves(holder.next), ...(holder.signal.initial ? [holder.signal.initial()] : [])])
        leaves.add(inner);
    holders.add(holder.signal);
  }
  return [...leaves].filter((leaf) => !leaf.signal || !holders.has(leaf.signal));
}

/** The constants that the state, or the next state, is compared with anywhere. */
export function comparedWith({ run, users }: Module, { signal, next }: Pick<Register, 'signal' | 'next'>): Term[] {
  const roots = [run.terms.signal(signal), ...valueCone(next).filter(({ isConstant }) => !isConstant)];
  const carriers = closure(roots, (term) => users.get(term)?.filter(({ operator }) => operator === 'cast') ?? []);
  const tests = [...carriers].flatMap((term) => users.get(term) ?? []);
  return tests.flatMap(({ operator, args }) => (operator === 'equal' && args[1].isConstant ? args[1] : []));
}

/** The test of whether a term reads a signal. It works from the signal upwards, so other logic costs nothing. */
function dependenceOn({ run, users }: Module, signal: Signal): (term: Term) => boolean {
  const dependents = closure([run.terms.signal(signal)], (term) => users.get(term) ?? []);
  const otherwise = containing((term) => term.signal === signal);
  return (term) => (users.has(term) ? dependents.has(term) : otherwise(term));
}

/**
 * The register as a machine, if its next value branches on its own value. A counter computes with its value instead,
 * and a delayed copy or a holder of return states does not look at it. With `anyway`, the branching is not required.
 */
export function asMachine(module: Module, register: Register, anyway = false): StateVariable | undefined {
  const { signal, next, guard } = register;
  const { type } = signal;
  const isCoded = type.kind === 'integer' || (isVector(type) && widthOf(type) < Infinity);
  if (!register.isClocked || !(isCoded || type.kind === 'enum')) return undefined;
  const dependsOnIt = containing((term) => term.signal === signal);
  const branches = valueCone(next).some(({ operator, args }) => operator === 'ite' && dependsOnIt(args[0]));
  if (!anyway && !branches) return undefined;
  const sources = sourcesOf(module, register);
  const assigned = unique(sources.flatMap((source) => numberOf(source) ?? []));
  const inParts =
    isVector(type) && widthOf(type) <= MAX_BITS_SET_IN_PARTS
      ? sources.filter((source) => isSetInParts(source, signal))
      : [];
  if (!anyway && assigned.length + inParts.length < (isCoded ? 2 : 1)) return undefined;
  // A data register may be set to many constants and tested for one or two. A machine tells most of its values apart.
  const tests = unique(
    [...subterms([next])].filter(
      ({ operator, args }) =>
        ['equal', 'less', 'part'].includes(operator) &&
        args.some((arg) => arg.signal === signal || (arg.operator === 'cast' && dependsOnIt(arg))),
    ),
  );
  const hasConstantBit = inParts.some(({ args }) => args.flatMap(valueLeaves).some(({ isConstant }) => isConstant));
  const wholeTests = tests.filter(({ operator, args }) => operator === 'equal' && args[1].isConstant);
  if (
    !anyway &&
    isCoded &&
    (2 * tests.length < assigned.length || (inParts.length > 0 && (wholeTests.length < 2 || !hasConstantBit)))
  )
    return undefined;
  if (!anyway && type.kind === 'enum' && assigned.length < 2 && !sources.every(({ isConstant }) => isConstant))
    return undefined;
  if (isCoded && !sources.every((source) => source.isConstant || isDontCare(source) || inParts.includes(source)))
    return undefined;

  const initial = signal.initial ? valueLeaves(signal.initial()) : [];
  const written = [...sources, ...initial, ...comparedWith(module, register)].filter(
    (term) => (term.isConstant || isDontCare(term)) && !isView(term),
  );
  const place = ({ site }: Term): number =>
    site?.constant ? site.constant.token.start : 2 ** 40 + (site?.expression.start ?? 0);
  const fits = (term: Term): boolean =>
    type.kind !== 'integer' || (term.value >= Math.max(type.low, 0) && term.value <= type.high);
  if (!sources.every(fits)) return undefined;
  const ordered = [...written.filter(fits), ...unusedConstants(module, signal, written)].sort(
    (a, b) => place(a) - place(b),
  );
  const unwritten =
    inParts.length > 0 ? range(2 ** widthOf(type)).map((value) => module.run.terms.constant(type, BigInt(value))) : [];
  const stateVariable = makeStateVariable(
    module,
    signal,
    next,
    [...ordered, ...unwritten],
    guard === module.run.terms.true ? undefined : module.resolve(guard),
  );
  return stateVariable.values.length <= MAX_STATES && (anyway || stateVariable.values.length > 1)
    ? stateVariable
    : undefined;
}

/** Where every state is a constant of one named subtype, its other constants that nothing uses are states too. */
function unusedConstants(module: Module, { type }: Signal, written: readonly Term[]): Term[] {
  const { run } = module;
  const sharesRange = (term: Term): boolean =>
    run.trace.constants.some(
      (constant) =>
        constant.token === term.site?.constant?.token && constant.type().constraint?.range === type.constraint?.range,
    );
  if (
    !type.constraint ||
    type.constraint.source.file !== run.source.file ||
    !written.every((term) => !term.isConstant || sharesRange(term))
  )
    return [];
  const isUnused = (key: string): boolean => run.source.file.tokens.filter((token) => token.key === key).length === 1;
  return run.trace.constants
    .filter((constant) => constant.type().constraint?.range === type.constraint?.range && isUnused(constant.token.key))
    .map((constant) => constant.value())
    .filter(({ isConstant }) => isConstant);
}
