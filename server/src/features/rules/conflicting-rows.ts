import { findConflicts } from '../../analysis/conflicts';
import { type Row, stateNames } from '../../model/machine';
import { quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';

export function conflictingRows({ machines }: Inspection): Finding[] {
  return machines.flatMap(({ machine }) =>
    findConflicts(machine).map(({ state, earlier, later, input, output }) => {
      const claim = (row: Row): string =>
        output === undefined
          ? `goes to ${stateNames(machine, row.to).map(quoted).join(' or ')}`
          : `sets output ${machine.namedPorts ? quoted(machine.outputs[output]) : output + 1} to ${row.outputs[output]}`;
      const where = `In state ${quoted(machine.states[state].name)}${input === '' ? '' : ` with input ${input}`}`;
      return {
        message: `${where}, this row ${claim(later)} but an earlier one ${claim(earlier)}.`,
        span: later.span,
        related: [{ span: earlier.span, message: `This row ${claim(earlier)}` }],
      };
    }),
  );
}
