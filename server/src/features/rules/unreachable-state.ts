import { groupBy } from '../../logic/collections';
import { stateNames } from '../../model/machine';
import { counted, listed, quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';
import { applyReduction } from '../rewrite/reduction-fix';
import { suppressions } from './suppression';
import { stateTitle } from './state-title';

const MAX_RELATED = 5;

export function unreachableState(inspection: Inspection): Finding[] {
  const isSuppressed = suppressions(inspection.file.text, inspection.design.comments);
  return inspection.machines.flatMap((target) => {
    const { machine, index } = target;
    const unreachable = target.unreachable.filter((state) => !machine.states[state].incidental);
    const entries = groupBy(
      unreachable.flatMap((from) =>
        machine.states[from].arcs.flatMap((arc) => (arc.to === from ? [] : { ...arc, from })),
      ),
      ({ to }) => to,
    );
    const rows = groupBy(machine.rows ?? [], ({ from }) => from);
    const unwanted = unreachable.filter((state) => !isSuppressed('unreachable-state', machine.states[state].span));
    const what =
      unwanted.length === 1
        ? `unreachable state ${quoted(machine.states[unwanted[0]].name)}`
        : counted(unwanted.length, 'unreachable state');
    const fix = {
      key: `${index}`,
      title: `Remove ${what}`,
      apply: () => applyReduction(inspection, target, { unreachable: unwanted }),
    };
    return unreachable.map((state): Finding => {
      const { span } = machine.states[state];
      const arcs = entries.get(state) ?? [];
      const sources = stateNames(machine, new Set(arcs.map(({ from }) => from))).map(quoted);
      const reason =
        sources.length === 0
          ? 'no transition that can be taken leads to it'
          : `it is entered only from ${listed(sources)}, which ${sources.length === 1 ? 'is' : 'are'} unreachable too`;
      return {
        message: `${stateTitle(inspection, machine, state)} is unreachable: ${reason}.`,
        span,
        related: arcs
          .slice(0, MAX_RELATED)
          .map((arc) => ({ span: arc.span, message: `Entered from ${quoted(machine.states[arc.from].name)}` })),
        alsoFaded: rows.get(state)?.map((row) => row.span),
        fix,
        saving: { machine: index, unreachable: [state] },
      };
    });
  });
}
