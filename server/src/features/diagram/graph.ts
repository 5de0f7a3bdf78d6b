/** Chooses what a state diagram shows of a machine, before any format or layout. */
import type { MachineFacts } from '../../analysis/machine-facts';
import { sumOfProducts } from '../../logic/bdd/cubes';
import { type Bdd, FALSE, not, TRUE } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import { range } from '../../logic/collections';
import { type Machine, successors, type Vocabulary } from '../../model/machine';
import { type Span, spanOf } from '../../model/text';
import { shortened } from '../../model/wording';
import { literalText } from '../wording/guard-text';

export interface GraphState {
  readonly index: number;
  readonly name: string;
  readonly isStart: boolean;
  readonly isUnreachable: boolean;
  /** Numbers the classes of two or more equivalent states from 1. */
  readonly classNumber?: number;
  /** The neighbours that are left out of the picture. */
  readonly hidden: number;
}

export interface GraphArc {
  /** `undefined` for an arc that every state has. */
  readonly from: number | undefined;
  readonly to: number;
  /** The lines of its label. */
  readonly label: readonly string[];
  readonly span: Span;
}

/** What a state diagram shows, in no particular format. */
export interface Graph {
  readonly name: string;
  readonly states: readonly GraphState[];
  readonly arcs: readonly GraphArc[];
}

const MAX_LINES = 3;
const LINE_LENGTH = 30;
/** Wider cubes are shown by their literals. */
const MAX_CUBE_BITS = 6;
/** With fewer states, a condition that leads from all to one is more likely chance than a reset. */
const LEAST_STATES_FOR_COMMON_ARC = 4;

/** A guard in a few short lines, one for each product. It may include any of `free`. */
function labelOf(names: Vocabulary, guard: Bdd, free: Bdd): string[] {
  const { bdd, inputs, namedPorts } = names;
  if (bdd.or(guard, free) === TRUE) return [];
  const cubes = withinBudget(() => sumOfProducts(bdd, guard, bdd.or(guard, free), inputs.length, 50));
  const isCubes = !namedPorts && inputs.length <= MAX_CUBE_BITS;
  const product = (cube: string): string[] => {
    if (isCubes) return [cube];
    const literals = inputs.flatMap((name, input) =>
      cube[input] === '-' ? [] : shortened(literalText(name, cube[input] === '1').replace(/^not /, '!'), LINE_LENGTH),
    );
    return literals.reduce((lines: string[], literal) => {
      const last = lines.at(-1);
      if (last === undefined) return [literal];
      return last.length + literal.length + 3 <= LINE_LENGTH
        ? lines.with(-1, `${last} & ${literal}`)
        : [...lines, `& ${literal}`];
    }, []);
  };
  const lines = cubes?.flatMap((cube, index) =>
    product(cube).map((line, at) => (index > 0 && at === 0 && !isCubes ? `| ${line}` : line)),
  ) ?? ['…'];
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), `${lines[MAX_LINES - 1]} …`] : lines;
}

function arcsOf(machine: Machine): GraphArc[] {
  const { bdd, states, register, rows } = machine;
  const guards = states.map((_, state) => successors(machine, state));
  const hasRowForAll = (to: number): boolean =>
    rows?.some((row) => row.from === undefined && row.to.includes(to)) === true;
  const common = [...guards[0].keys()]
    .filter(
      (to) =>
        !register && (hasRowForAll(to) || (to === machine.starts[0] && states.length >= LEAST_STATES_FOR_COMMON_ARC)),
    )
    .map((to) => ({ to, guard: bdd.all(guards.map((own) => own.get(to) ?? FALSE)) }))
    .filter(({ guard }) => guard !== FALSE);
  const fromAll = bdd.any(common.map(({ guard }) => guard));
  const spanFor = (from: number, to: number, guard: Bdd): Span =>
    spanOf(states[from].arcs.find((arc) => arc.to === to && bdd.intersects(arc.guard, guard))?.span ?? machine.span);
  const own = guards.flatMap((targets, from) =>
    [...targets].flatMap(([to, whole]): GraphArc[] => {
      const guard = bdd.and(whole, not(fromAll));
      if (guard === FALSE) return [];
      const written = register && withinBudget(() => register.labels.guard(from, to));
      const label = register && written ? labelOf(register.labels, written, FALSE) : labelOf(machine, guard, fromAll);
      // Staying put is what is left over, and its own guard is often the longest.
      const isRest =
        from === to && (label.length > 1 || label.join().includes('…')) && bdd.any(targets.values()) === TRUE;
      return [{ from, to, label: isRest ? ['else'] : label, span: spanFor(from, to, guard) }];
    }),
  );
  return [
    ...(register?.resets ?? []).map(({ to, condition }) => ({
      from: undefined,
      to,
      label: [shortened(condition, LINE_LENGTH)],
      span: spanOf(machine.span),
    })),
    ...common.map(({ to, guard }) => ({
      from: undefined,
      to,
      label: labelOf(machine, guard, FALSE),
      span: spanFor(0, to, guard),
    })),
    ...own,
  ];
}

/** The whole diagram, with parallel arcs joined and what every state does drawn once. */
export function graphOf({ machine, unreachable, classes }: MachineFacts): Graph {
  const numbers = new Map(
    classes.filter(({ length }) => length > 1).flatMap((members, index) => members.map((state) => [state, index + 1])),
  );
  const isUnreachable = new Set(unreachable);
  const states = range(machine.states.length).map((index) => ({
    index,
    name: machine.states[index].name,
    isStart: machine.starts.includes(index),
    isUnreachable: isUnreachable.has(index),
    classNumber: numbers.get(index),
    hidden: 0,
  }));
  return { name: machine.name, states, arcs: arcsOf(machine) };
}

const MAX_NEIGHBOURS = 40;

/** One state with the states that it leads to and comes from, and the arcs that touch it. */
export function neighbourhood(graph: Graph, centre: number): Graph {
  const touching = graph.arcs
    .filter(({ from, to }) => from === centre || to === centre)
    .sort((a, b) => Number(b.from === centre) - Number(a.from === centre));
  const shown = new Set(
    [...new Set([centre, ...touching.flatMap(({ from, to }) => [from ?? centre, to])])].slice(0, MAX_NEIGHBOURS),
  );
  const arcs = touching.filter(({ from, to }) => shown.has(from ?? centre) && shown.has(to));
  const hiddenAround = (state: number): number =>
    new Set(
      graph.arcs
        .flatMap(({ from, to }) => (from === state ? to : to === state ? (from ?? state) : state))
        .filter((other) => !shown.has(other)),
    ).size;
  return {
    ...graph,
    arcs,
    states: graph.states
      .filter(({ index }) => shown.has(index))
      .map((state) => ({ ...state, hidden: hiddenAround(state.index) })),
  };
}
