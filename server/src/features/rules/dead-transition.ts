import { FALSE } from '../../logic/bdd/manager';
import { quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';

/** A transition out of an unreachable state is left to the finding about that state. */
export function deadTransition({ machines }: Inspection): Finding[] {
  return machines.flatMap(({ machine, reachable, refinement }) =>
    (machine.register?.transitions ?? []).flatMap(({ span, to, guards }) => {
      const sources = reachable.filter((state) => guards[state] !== FALSE);
      const isImpossible = guards.every((guard) => guard === FALSE);
      const neverOccurs =
        sources.length > 0 &&
        refinement &&
        sources.every((state) => !machine.bdd.intersects(guards[state], refinement.care[state]));
      if (!isImpossible && !neverOccurs) return [];
      const reason = isImpossible
        ? 'its condition contradicts itself or an earlier branch'
        : 'the registers that it tests never have such values here';
      return [
        { message: `This transition to ${quoted(machine.states[to].name)} can never be taken: ${reason}.`, span },
      ];
    }),
  );
}
