import { withinBudget } from '../logic/budget';
import { diagnose, type Diagnostic } from './diagnostics';
import type { Inspection } from './inspection';
import { type Lens, machineLenses, symbolLenses } from './lenses';
import { type MachineSummary, summarizeMachine } from './machine-summary';

/** All that an editor shows for one version of a file, as plain data. */
export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  /** These are absent until they are worked out. */
  readonly machines?: readonly MachineSummary[];
  readonly lenses?: readonly Lens[];
}

/** Builds the report in stages, cheapest first, and passes each unfinished stage to `publish`. */
export function buildReport(inspection: Inspection, publish: (report: Report) => void): Report {
  const { diagnostics } = diagnose(inspection);
  publish({ diagnostics });
  const machines = inspection.machines.flatMap((machine) => withinBudget(() => summarizeMachine(machine)) ?? []);
  publish({ diagnostics, machines });
  const lenses = [
    ...inspection.machines.flatMap((machine) => machineLenses(inspection, machine)),
    ...symbolLenses(inspection),
  ];
  return { diagnostics, machines, lenses };
}
