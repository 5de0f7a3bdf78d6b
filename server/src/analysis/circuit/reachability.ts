import { type Bdd, FALSE, not } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import { Image } from './image';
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

export function reachableFrom(space: StateSpace, start: Bdd, onRing?: (ring: Bdd) => boolean): Reached {
  let image: Image | undefined;
  const makeStep = (): ((frontier: Bdd) => Bdd) => {
    const forward = (image = new Image(space.workspace, space.relations(space.next), space.present, space.inputs));
    return (frontier) => space.shifted(forward.of(frontier), -NEXT);
  };
  const reached = fixedPoint(space, start, makeStep, onRing);
  image?.dispose();
  return reached;
}
