import { closure, getOrAdd, range, unique } from '../../../logic/collections';
import type { Netlist, Register } from '../semantics/netlist';
import {
  type Cell,
  containing,
  isView,
  numberOf,
  subterms,
  type Term,
  valueCone,
  valueLeaves,
} from '../semantics/term';
import { isVector, type Type, widthOf } from '../semantics/types';

/** A symbolic value that logic reads, produces, or both, as a state register does. */
export interface Subject {
  readonly netlist: Netlist;
  readonly cell: Cell;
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
  /** The term while the subject has the value with the given index. */
  at(index: number, term: Term): Term;
}

const MAX_STATES = 4096;
/** Every value of a register that is set bit by bit counts as a state, so it has to be narrow. */
const MAX_BITS_SET_IN_PARTS = 4;

export function makeSubject(
  netlist: Netlist,
  cell: Cell,
  next: Term | undefined,
  written: readonly Term[],
  assumed?: Term,
): Subject {
  const { terms } = netlist.run;
  const { type } = cell;
  const numbers =
    type.kind === 'enum'
      ? range(type.declaration.literals.length).map(BigInt)
      : unique(written.flatMap((term) => numberOf(term) ?? []));
  const values = numbers.map((number) => terms.constant(type, number));
  const dependsOnIt = dependenceOn(netlist, cell);
  const changes = assumed ? containing((term) => term.cell === cell || term === assumed) : dependsOnIt;
  const rewriters = new Map<number, (term: Term) => Term>();
  const rewriterFor = (index: number): ((term: Term) => Term) =>
    terms.rewriter((term) =>
      term.cell === cell ? values[index] : term === assumed ? terms.true : changes(term) ? undefined : term,
    );
  return {
    netlist,
    cell,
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
function isSetInParts(value: Term, cell: Cell): boolean {
  if (value.operator !== 'composite' || value.isConstant || isDontCare(value)) return false;
  const leaves = value.args.map(valueLeaves);
  const isMoved = (bit: Term, position: number): boolean =>
    bit.operator === 'part' && bit.args[0].cell === cell && bit.value !== position;
  return !leaves.some((bits, position) => bits.some((bit) => isMoved(bit, position)));
}

/** The values that a register may be given, through any registers that only hold them for a while. */
function sourcesOf(netlist: Netlist, { cell, next }: Register): Term[] {
  const holders = new Set([cell]);
  const leaves = new Set(valueLeaves(next));
  for (const leaf of leaves) {
    const holder = leaf.cell && netlist.registers.get(leaf.cell);
    if (!holder) continue;
    if (!holders.has(holder.cell))
      for (const inner of [...valueLeaves(holder.next), ...(holder.cell.initial ? [holder.cell.initial()] : [])])
        leaves.add(inner);
    holders.add(holder.cell);
  }
  return [...leaves].filter((leaf) => !leaf.cell || !holders.has(leaf.cell));
}

/** The constants that the state, or the next state, is compared with anywhere. */
export function comparedWith({ run, users }: Netlist, { cell, next }: Pick<Register, 'cell' | 'next'>): Term[] {
  const roots = [run.terms.cell(cell), ...valueCone(next).filter(({ isConstant }) => !isConstant)];
  const carriers = closure(roots, (term) => users.get(term)?.filter(({ operator }) => operator === 'cast') ?? []);
  const tests = [...carriers].flatMap((term) => users.get(term) ?? []);
  return tests.flatMap(({ operator, args }) => (operator === 'equal' && args[1].isConstant ? args[1] : []));
}

/** The test of whether a term reads a cell. It works from the cell upwards, so other logic costs nothing. */
function dependenceOn({ run, users }: Netlist, cell: Cell): (term: Term) => boolean {
  const dependents = closure([run.terms.cell(cell)], (term) => users.get(term) ?? []);
  const otherwise = containing((term) => term.cell === cell);
  return (term) => (users.has(term) ? dependents.has(term) : otherwise(term));
}

/**
 * The register as a machine, if its next value branches on its own value. A counter computes with its value instead,
 * and a delayed copy or a holder of return states does not look at it. With `anyway`, the branching is not required.
 */
export function asMachine(netlist: Netlist, register: Register, anyway = false): Subject | undefined {
  const { cell, next, guard } = register;
  const { type } = cell;
  const isCoded = type.kind === 'integer' || (isVector(type) && widthOf(type) < Infinity);
  if (!register.isClocked || !(isCoded || type.kind === 'enum')) return undefined;
  const dependsOnIt = containing((term) => term.cell === cell);
  const branches = valueCone(next).some(({ operator, args }) => operator === 'ite' && dependsOnIt(args[0]));
  if (!anyway && !branches) return undefined;
  const sources = sourcesOf(netlist, register);
  const assigned = unique(sources.flatMap((source) => numberOf(source) ?? []));
  const inParts =
    isVector(type) && widthOf(type) <= MAX_BITS_SET_IN_PARTS
      ? sources.filter((source) => isSetInParts(source, cell))
      : [];
  if (!anyway && assigned.length + inParts.length < (isCoded ? 2 : 1)) return undefined;
  // A data register may be set to many constants and tested for one or two. A machine tells most of its values apart.
  const tests = unique(
    [...subterms([next])].filter(
      ({ operator, args }) =>
        ['equal', 'less', 'part'].includes(operator) &&
        args.some((arg) => arg.cell === cell || (arg.operator === 'cast' && dependsOnIt(arg))),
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

  const initial = cell.initial ? valueLeaves(cell.initial()) : [];
  const written = [...sources, ...initial, ...comparedWith(netlist, register)].filter(
    (term) => (term.isConstant || isDontCare(term)) && !isView(term),
  );
  const place = ({ site }: Term): number =>
    site?.constant ? site.constant.token.start : 2 ** 40 + (site?.expression.start ?? 0);
  const fits = (term: Term): boolean =>
    type.kind !== 'integer' || (term.value >= Math.max(type.low, 0) && term.value <= type.high);
  if (!sources.every(fits)) return undefined;
  const ordered = [...written.filter(fits), ...unusedConstants(netlist, cell, written)].sort(
    (a, b) => place(a) - place(b),
  );
  const unwritten =
    inParts.length > 0 ? range(2 ** widthOf(type)).map((value) => netlist.run.terms.constant(type, BigInt(value))) : [];
  const subject = makeSubject(
    netlist,
    cell,
    next,
    [...ordered, ...unwritten],
    guard === netlist.run.terms.true ? undefined : netlist.resolve(guard),
  );
  return subject.values.length <= MAX_STATES && (anyway || subject.values.length > 1) ? subject : undefined;
}

/** Where every state is a constant of one named subtype, its other constants that nothing uses are states too. */
function unusedConstants(netlist: Netlist, { type }: Cell, written: readonly Term[]): Term[] {
  const { run } = netlist;
  const sharesRange = (term: Term): boolean =>
    run.trace.constants.some(
      (constant) =>
        constant.token === term.site?.constant?.token && constant.type().constraint?.range === type.constraint?.range,
    );
  if (
    !type.constraint ||
    type.constraint.home.file !== run.home.file ||
    !written.every((term) => !term.isConstant || sharesRange(term))
  )
    return [];
  const isUnused = (key: string): boolean => run.home.file.tokens.filter((token) => token.key === key).length === 1;
  return run.trace.constants
    .filter((constant) => constant.type().constraint?.range === type.constraint?.range && isUnused(constant.token.key))
    .map((constant) => constant.value())
    .filter(({ isConstant }) => isConstant);
}
