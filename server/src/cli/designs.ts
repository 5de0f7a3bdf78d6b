import type { InspectedCircuit, InspectedMachine, Inspection } from '../features/inspection';
import { Refusal } from '../model/refusal';
import { listed, quoted } from '../model/wording';

function nameOf(design: InspectedMachine | InspectedCircuit): string {
  return 'machine' in design ? design.machine.name : design.circuit.name;
}

/** The design that `--machine` names, which may be left out where the file has only one. */
function choose<T extends InspectedMachine | InspectedCircuit>(
  { file, design }: Inspection,
  candidates: readonly T[],
  what: string,
  name: string | undefined,
): T {
  if (candidates.length === 1 && (name === undefined || 'circuit' in candidates[0])) return candidates[0];
  if (candidates.length === 0) {
    const reasons = design.problems.filter(({ code }) => code !== 'ignored-text').map(({ message }) => ` ${message}`);
    throw new Refusal(`${file.path} has no ${what} that could be analysed.${reasons.at(0) ?? ''}`);
  }
  const named = candidates.filter((candidate, index) =>
    [nameOf(candidate).toLowerCase(), `${index + 1}`].includes(name?.toLowerCase() ?? ''),
  );
  if (named.length === 1) return named[0];
  const choices = candidates.map((candidate, index) => `${index + 1} (${quoted(nameOf(candidate))})`);
  throw new Refusal(`Choose a ${what} of ${file.path} with --machine, by number or name: ${listed(choices, 20)}.`);
}

export function chooseMachine(inspection: Inspection, name: string | undefined): InspectedMachine {
  return choose(inspection, inspection.machines, 'state machine', name);
}

export function chooseCircuit(inspection: Inspection, name: string | undefined): InspectedCircuit {
  return choose(inspection, inspection.circuits, 'circuit', name);
}

/** Where a model has both a table and logic, the logic counts. */
export function chooseDesign(inspection: Inspection, name: string | undefined): InspectedMachine | InspectedCircuit {
  if (inspection.circuits.length > 0) return chooseCircuit(inspection, name);
  return choose(inspection, inspection.machines, 'state machine or circuit', name);
}
