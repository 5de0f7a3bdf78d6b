import { FALSE } from '../../logic/bdd/manager';
import { quoted } from '../../model/wording';
import type { Inspection } from '../document/inspection';
import type { Finding } from './finding';

/** A transition out of an unreachable state is left to the finding about that state. */
export function deadTransition({ machines }: Inspection): Finding[] {
  const findings = machines.flatMap(({ machine, reachable, refinement }) =>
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
  // The elements of an array are machines of their own, with the same text.
  return [...new Map(findings.map((finding) => [`${finding.span.start} ${finding.message}`, finding])).values()];
}
