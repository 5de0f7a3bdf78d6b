import { type Bdd, FALSE, not, TRUE } from '../../../logic/bdd/manager';
import { support } from '../../../logic/bdd/measure';
import { range } from '../../../logic/collections';
import type { Arc } from '../../../model/machine';
import { numberOf, subterms, type Term, valueLeaves } from '../semantics/term';
import type { Blaster } from './blaster';
import type { Subject } from './subject';

const RESET_WORD = /^[a-z]{0,4}(rst|clr)[a-z]?$|^[nas]{0,2}(res|clear|por)[nblx]?$|reset/;
const NOT_RESETS = /^(fi|bu|wo|thi)rst/;

export function isResetName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);
  return words.some((word) => RESET_WORD.test(word) && !NOT_RESETS.test(word));
}

/** How a machine is clocked and started. */
export interface Control {
  /** The inputs under which the machine runs normally: its clock has an edge, and no reset is active. */
  readonly running: Bdd;
  readonly resets: readonly { readonly to: number; readonly guard: Bdd; readonly shown: Bdd }[];
  /** The states that it may have at power-up, if no reset has to come first. */
  readonly initial: readonly number[];
  /** The reset state first. */
  readonly starts: readonly number[];
  readonly isInitialized: boolean;
}

/**
 * Finds the resets by what they do, so that their place in the text does not matter. A reset is a condition that
 * leads from every state to one state, and that either needs no clock edge or is named like a reset.
 */
export function findControl(subject: Subject, blaster: Blaster, arcs: readonly (readonly Arc[])[]): Control {
  const { bdd, variables } = blaster;
  const states = range(subject.values.length);
  const guardTo = (from: number, to: number): Bdd =>
    bdd.any(arcs[from].filter((arc) => arc.to === to).map(({ guard }) => guard));
  const used = support(
    bdd,
    arcs.flat().map(({ guard }) => guard),
  );
  const termOf = (variable: number): Term => variables.at(variable).term;
  const edges = used.filter((variable) => termOf(variable).operator === 'edge');
  const cellsIn = (variable: number): string[] =>
    [...subterms([termOf(variable)])].flatMap(({ cell }) => cell?.name ?? []);
  const named = used.filter((variable) => !edges.includes(variable) && cellsIn(variable).some(isResetName));
  // Generics choose a reset's polarity, and whether it is there at all.
  const others = bdd.variableSet(used.filter((variable) => !named.includes(variable) && cellsIn(variable).length > 0));
  const atEdge = bdd.variableSet(edges);
  const noEdge = bdd.all(edges.map((edge) => not(bdd.variable(edge))));

  const outermost = outermostConstants(subject);
  const candidates = states.flatMap((to) => {
    let forced = TRUE;
    for (const from of states) if (forced !== FALSE) forced = bdd.and(forced, guardTo(from, to));
    if (forced === FALSE) return [];
    const asynchronous = states.length > 1 ? bdd.constrain(forced, noEdge) : FALSE;
    const clocked = bdd.constrain(forced, atEdge);
    const byName = bdd.and(clocked, not(bdd.forAll(clocked, bdd.variableSet(named))));
    const alone = byName === FALSE ? FALSE : bdd.forAll(clocked, others);
    // A reset under a clock enable does not force anything alone, but it can only reset or hold.
    const enabled = bdd.exists(byName, others);
    const onlyResets = states.every((from) =>
      bdd.implies(bdd.and(enabled, atEdge), bdd.or(guardTo(from, to), guardTo(from, from))),
    );
    const synchronous = alone !== FALSE ? alone : onlyResets ? enabled : FALSE;
    const core = bdd.or(asynchronous, synchronous);
    return core === FALSE || core === TRUE
      ? []
      : [
          {
            to,
            guard: bdd.and(forced, core),
            shown: core,
            isAsynchronous: asynchronous !== FALSE,
            isWeak: asynchronous === FALSE && alone === FALSE,
          },
        ];
  });
  // Where a machine always moves on to one state, the absence of its reset also forces a state.
  const outer = candidates.filter(({ to, isAsynchronous }) => isAsynchronous || outermost.includes(to));
  const strong = (outer.length > 0 ? outer : candidates).filter(({ isWeak }) => !isWeak);
  const resets = strong.length > 0 ? strong : candidates.filter(({ to }) => to === outermost[0]);
  resets.sort((a, b) => Number(b.isAsynchronous) - Number(a.isAsynchronous));

  const calm = not(bdd.any(resets.map(({ shown }) => shown)));
  const holdsBetweenEdges = states.every((state) => bdd.implies(bdd.and(calm, noEdge), guardTo(state, state)));
  const running = bdd.and(calm === FALSE ? TRUE : calm, edges.length === 1 && holdsBetweenEdges ? atEdge : TRUE);
  const declared = declaredInitial(subject);
  const guessed = resets.length === 0 && !declared ? outermost.slice(0, 1) : [];
  const initial = declared ?? (resets.length === 0 ? [leftmostState(subject)] : []);
  return {
    running,
    resets,
    initial: [...guessed, ...initial],
    starts: [...new Set([...resets.map(({ to }) => to), ...guessed, ...initial])],
    isInitialized: resets.length + guessed.length + named.length > 0 || declared !== undefined,
  };
}

function stateOf(subject: Subject, value: Term): number {
  return value.isConstant ? subject.values.findIndex((state) => numberOf(state) === numberOf(value)) : -1;
}

/** An initial value that depends on something unknown may be any state. */
function declaredInitial(subject: Subject): number[] | undefined {
  const initial = subject.cell.initial?.();
  const states = initial && valueLeaves(initial).map((value) => stateOf(subject, value));
  return states?.includes(-1) ? range(subject.values.length) : states;
}

function leftmostState({ type, values }: Subject): number {
  const leftmost = BigInt(type.kind === 'integer' && type.low > 0 ? type.low : 0);
  return Math.max(
    0,
    values.findIndex((value) => numberOf(value) === leftmost),
  );
}

/** The states that are assigned before the state is looked at. The first may be a reset by another name. */
function outermostConstants(subject: Subject): number[] {
  const found = new Set(subject.next ? [subject.next] : []);
  for (const term of found) {
    if (term.operator === 'ite' && !subject.dependsOnIt(term.args[0])) found.add(term.args[1]).add(term.args[2]);
  }
  return [...found].map((term) => stateOf(subject, term)).filter((state) => state >= 0);
}
