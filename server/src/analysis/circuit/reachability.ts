/** The reachable states of a circuit, as a BDD. */
import { type Bdd, FALSE, not } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import { Image } from './image';
import { imageByRange } from './range';
import { NEXT, type StateSpace } from './state-space';

export interface Reached {
  /** The states found, kept. */
  readonly states: Bdd;
  /** The steps that found a new state. */
  readonly depth: number;
  /** Whether these are all the states that can be reached. */
  readonly complete: boolean;
}

/**
 * A least fixed point by breadth-first search. Any set between the new states and all that were found has the same new
 * successors, so the frontier is simplified by a generalized cofactor. `onRing` sees each set of new states, and stops
 * the search by returning true. Past the budget the result is what was found so far.
 */
export function fixedPoint(
  space: StateSpace,
  start: Bdd,
  makeStep: () => (frontier: Bdd) => Bdd,
  onRing?: (ring: Bdd) => boolean,
): Reached {
  const { bdd, workspace } = space;
  let [states, ring, frontier, depth] = [start, start, start, 0];
  const complete = workspace.holding(
    () => [states, ring, frontier],
    () =>
      withinBudget(() => {
        const step = makeStep();
        while (!onRing?.(ring)) {
          const found = step(frontier);
          ring = workspace.step([found], () => bdd.and(found, not(states)));
          if (ring === FALSE) return true;
          [frontier, states] = workspace.step([], () => [bdd.restrict(ring, not(states)), bdd.or(states, ring)]);
          depth++;
        }
        return false;
      }),
  );
  return { states: bdd.keep(states), depth, complete: complete === true };
}

/** The transition relation is the default, since it measures faster than the recursive range. */
export const IMAGE_METHODS = ['relation', 'range'] as const;
export type ImageMethod = (typeof IMAGE_METHODS)[number];

export function reachableFrom(
  space: StateSpace,
  start: Bdd,
  onRing?: (ring: Bdd) => boolean,
  method: ImageMethod = 'relation',
): Reached {
  const { bdd, workspace, present } = space;
  let image: Image | undefined;
  const makeStep = (): ((frontier: Bdd) => Bdd) => {
    const { next } = space;
    if (method === 'range')
      return (frontier) => workspace.step([frontier], () => imageByRange(bdd, next, frontier, bdd, present));
    const forward = (image = new Image(workspace, space.relations(next), present, space.inputs));
    return (frontier) => space.shifted(forward.of(frontier), -NEXT);
  };
  const reached = fixedPoint(space, start, makeStep, onRing);
  image?.dispose();
  return reached;
}
