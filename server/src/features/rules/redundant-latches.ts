import type { RemovalSet } from '../../analysis/redundant-bits';
import { counted, listed } from '../../model/wording';
import type { Finding } from '../finding';
import type { Inspection } from '../inspection';
import { applyReduction } from '../reduction-fix';

export function redundantLatchesText({ removable, exact }: RemovalSet): string {
  return `${exact ? '' : 'At least '}${counted(removable.length, 'redundant latch', 'redundant latches')}`;
}

export function redundantLatches(inspection: Inspection): Finding[] {
  return inspection.machines.flatMap((target): Finding[] => {
    const { machine, index } = target;
    const redundant = target.redundantBits();
    if (!redundant?.removable.length || machine.states[0].code?.length === 1) return [];
    const positions = redundant.removable.map((bit) => `${bit + 1}`);
    const bits = `${positions.length === 1 ? 'bit' : 'bits'} ${listed(positions, 12)}`;
    return [
      {
        message: `${redundantLatchesText(redundant)}: the reachable states keep distinct codes without ${bits}, counting from the left.`,
        span: machine.states[0].codeSpan ?? machine.span,
        fix: {
          key: `${index}`,
          title: `Drop ${counted(positions.length, 'redundant latch', 'redundant latches')}`,
          apply: () => applyReduction(inspection, target, { dropBits: true }),
        },
        saving: { machine: index, dropBits: true },
      },
    ];
  });
}
