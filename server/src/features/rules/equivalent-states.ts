import { stateNames } from '../../model/machine';
import { listed, quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';
import { applyReduction } from '../rewrite/reduction-fix';
import { suppressions } from './suppression';
import { stateTitle } from './state-title';

/** One finding for each state that a merge would drop. */
export function equivalentStates(inspection: Inspection): Finding[] {
  const isSuppressed = suppressions(inspection.file.text, inspection.design.comments);
  return inspection.machines.flatMap((target) =>
    target.classes.flatMap((members) => {
      const [kept, ...others] = members.filter((state) => !target.machine.states[state].incidental);
      if (others.length === 0) return [];
      const { machine, index } = target;
      const keptName = quoted(machine.states[kept].name);
      const unwanted = others.filter((state) => !isSuppressed('equivalent-states', machine.states[state].span));
      const fix = {
        key: `${index}:${kept}`,
        title: `Merge ${listed(stateNames(machine, unwanted).map(quoted), 4)} into ${keptName}`,
        apply: () => applyReduction(inspection, target, { classes: [[kept, ...unwanted]] }),
      };
      return others.map((state) => ({
        message: `${stateTitle(inspection, machine, state)} is equivalent to ${keptName}: no input sequence tells them apart.`,
        span: machine.states[state].span,
        related: [{ span: machine.states[kept].span, message: `State ${keptName}` }],
        fix,
        saving: { machine: index, classes: [[kept, state]] },
      }));
    }),
  );
}
