/** State equivalence of a circuit, as a BDD over pairs of states, so that no state is enumerated. */
import { type Bdd, FALSE, not, TRUE } from '../../logic/bdd/manager';
import { countSolutions } from '../../logic/bdd/measure';
import { compatibleProjection } from '../../logic/bdd/projection';
import { Image } from './image';
import { fixedPoint } from './reachability';
import { NEXT, type StateSpace, TWIN } from './state-space';

/** Relations between the two states of a pair. The space must have been made with `pairs`. Results are kept. */
export class StatePairs {
  constructor(readonly space: StateSpace) {}

  /** The pairs for which some input gives one of the functions two values. */
  differing(functions: readonly Bdd[]): Bdd {
    const { space } = this;
    const { bdd, workspace } = space;
    let pairs = FALSE;
    workspace.holding(
      () => [pairs, ...functions],
      () => {
        for (const f of new Set(functions)) {
          const twin = space.shifted(f, TWIN);
          pairs = workspace.step([twin], () => {
            const inputs = bdd.variableSet(space.inputs);
            return bdd.any([pairs, bdd.andExists(f, not(twin), inputs), bdd.andExists(not(f), twin, inputs)]);
          });
        }
      },
    );
    return bdd.keep(pairs);
  }

  /** The pairs that have the same outputs and the same next state under every input: a part of the equivalent ones. */
  singleCycleEquivalent(): Bdd {
    const { space } = this;
    return not(this.differing([...space.functions(space.system.outputs), ...space.next]));
  }

  /**
   * The equivalent pairs among `care`, which no transition may leave; or `undefined` past the budget. The pairs that
   * can be told apart are a least fixed point, backwards from those whose outputs differ (Lin, "Synthesis of VLSI
   * Designs with Symbolic Techniques", equations 4.3 and 4.8).
   */
  equivalent(care: Bdd): Bdd | undefined {
    const { space } = this;
    const { bdd, workspace } = space;
    const simplified = (functions: readonly Bdd[]): Bdd[] =>
      functions.map((f) => bdd.keep(workspace.step([care], () => bdd.restrict(f, care))));
    const twinCare = space.shifted(care, TWIN);
    const pairs = bdd.keep(workspace.step([care, twinCare], () => bdd.and(care, twinCare)));
    const next = simplified(space.next);
    const twins = next.map((f) => bdd.keep(space.shifted(f, TWIN)));
    const own = space.relations(next).map((part) => bdd.keep(part));
    const nextVariables = space.present.flatMap((variable) => [variable + NEXT, variable + TWIN + NEXT]);
    const backward = new Image(workspace, [...own, ...space.relations(twins, TWIN)], nextVariables, space.inputs);
    for (const f of [...next, ...twins, ...own]) bdd.release(f);
    const start = this.differing(simplified(space.functions(space.system.outputs)));
    const within = (f: Bdd): Bdd => workspace.step([f], () => bdd.and(f, pairs));
    const { states, complete } = fixedPoint(
      space,
      within(start),
      () => (frontier) => within(backward.of(space.shifted(frontier, NEXT))),
    );
    backward.dispose();
    return complete ? bdd.keep(workspace.step([], () => bdd.and(pairs, not(states)))) : undefined;
  }

  /** The relation that maps each state to one member of its class, as the second of a pair. */
  representatives(equivalent: Bdd): Bdd {
    const { bdd, workspace, present } = this.space;
    return bdd.keep(
      workspace.step([], () =>
        compatibleProjection(bdd, equivalent, bdd.variableSet(present.map((variable) => variable + TWIN))),
      ),
    );
  }

  countPairs(relation: Bdd): bigint {
    return countSolutions(this.space.bdd, relation, 2 * this.space.present.length);
  }

  countClasses(equivalent: Bdd): bigint {
    const { bdd, workspace, present } = this.space;
    const mapping = this.representatives(equivalent);
    return countSolutions(
      bdd,
      workspace.step([], () => bdd.andExists(mapping, TRUE, bdd.variableSet(present))),
      present.length,
    );
  }
}
