import { quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';
import { statesWithoutExit } from './trap-state';

export function finalState({ machines }: Inspection): Finding[] {
  return machines
    .filter(({ machine }) => machine.register?.resets.length)
    .flatMap((target) =>
      statesWithoutExit(target).map((state) => {
        const { name, span } = target.machine.states[state];
        return { message: `State ${quoted(name)} has no way out but a reset.`, span };
      }),
    );
}
