import { withinBudget } from '../../logic/budget';
import { CIRCUIT_STAGES, circuitLenses } from '../lenses/circuit-lenses';
import { diagnose, type Diagnostic, inTextOrder } from '../rules/diagnostics';
import type { Inspection } from './inspection';
import { latchHovers, type LatchHover } from '../hover/latch-hovers';
import { type Lens, machineLenses, symbolLenses } from '../lenses/machine-lenses';
import { type MachineSummary, summarizeMachine } from './machine-summary';
import { type Outline, outlineOf } from './outline';
import { RULES } from '../rules/table';

/** All that an editor shows for one version of a file, as plain data. */
export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  /** These are absent until they are worked out. */
  readonly outline?: Outline;
  readonly machines?: readonly MachineSummary[];
  readonly lenses?: readonly Lens[];
  readonly latchHovers?: readonly LatchHover[];
}

/** Builds the report in stages, cheapest first, and passes what each stage adds to `publish`. */
export function buildReport(inspection: Inspection, publish: (part: Partial<Report>) => void): Report {
  const circuits = inspection.circuits.filter(({ circuit }) => !circuit.isSpecification);
  let report: Report = { diagnostics: [] };
  const add = (part: Partial<Report>): void => {
    report = { ...report, ...part };
    publish(part);
  };
  const laterRules = RULES.filter(({ isSlow }) => isSlow && circuits.length > 0);
  const firstRules = RULES.filter((rule) => !laterRules.includes(rule));
  add({ diagnostics: diagnose(inspection, firstRules).diagnostics });
  add({ outline: outlineOf(inspection.design) });
  add({ machines: inspection.machines.flatMap((machine) => withinBudget(() => summarizeMachine(machine)) ?? []) });
  const lenses = [
    ...inspection.machines.flatMap((machine) => machineLenses(inspection, machine)),
    ...symbolLenses(inspection),
  ];
  for (const stage of circuits.length > 0 ? CIRCUIT_STAGES : CIRCUIT_STAGES.slice(0, 1)) {
    const known = stage === 'reachability' && {
      diagnostics: inTextOrder([...report.diagnostics, ...diagnose(inspection, laterRules).diagnostics]),
      latchHovers: circuits.flatMap((circuit) => latchHovers(inspection, circuit)),
    };
    add({ ...known, lenses: [...lenses, ...inspection.circuits.flatMap((circuit) => circuitLenses(circuit, stage))] });
  }
  return report;
}
