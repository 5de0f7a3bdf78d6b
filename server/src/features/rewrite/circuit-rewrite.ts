/** The check that a rewrite of a circuit passes before it is offered: it is read back and verified. */
import { verifyCircuit } from '../../analysis/circuit/verify';
import { writeBlif } from '../../languages/blif/write';
import type { Budget } from '../../logic/budget';
import type { Circuit } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { applyEdits } from '../../model/text';
import { type InspectedCircuit, type Inspection, readDesign } from '../document/inspection';

/** Whether a new circuit may stand for the old. By default it must behave the same wherever the old is specified. */
export type Acceptance = (after: Circuit) => boolean;

/** The checked text of a file, with the circuit that it reads back as. */
export interface WrittenCircuit {
  readonly text: string;
  readonly circuit: Circuit;
}

/** Reads a text again, and refuses it unless its circuit is accepted. */
function readBack(
  inspection: Inspection,
  target: Pick<InspectedCircuit, 'circuit' | 'index'>,
  file: Inspection['file'],
  accepts?: Acceptance,
): WrittenCircuit {
  const after = readDesign(file, inspection).circuits?.at(target.index)?.circuit;
  if (!after) throw new Refusal('The rewritten text would not read back as a circuit.');
  if (!(accepts?.(after) ?? !verifyCircuit(target.circuit, after, inspection.budget))) {
    throw new Refusal('The rewritten text could not be shown to behave as before.');
  }
  return { text: file.text, circuit: after };
}

/** Whether each latch that a change leaves holds, in every cycle, the value that it held before. */
function keepsStates(before: Circuit, after: Circuit, budget: Budget): boolean {
  const left = new Set(after.latches.map(({ output }) => output));
  const outputs = before.latches.map(({ output }) => output).filter((net) => left.has(net));
  const [first, second] = [before, after].map((circuit) => ({ ...circuit, outputs, dontCares: undefined }));
  return !verifyCircuit(first, second, budget);
}

/** The file with one of its circuits changed. */
export function rewriteCircuit(
  inspection: Inspection,
  target: InspectedCircuit,
  changed: Circuit,
  accepts?: Acceptance,
): WrittenCircuit {
  const text = applyEdits(
    inspection.file.text,
    target.rewrite(changed, () => keepsStates(target.circuit, changed, inspection.budget)),
  );
  return readBack(inspection, target, { ...inspection.file, text }, accepts);
}

/** The checked text of the file with one of its circuits changed. */
export function checkedCircuitRewrite(
  inspection: Inspection,
  target: InspectedCircuit,
  changed: Circuit,
  accepts?: Acceptance,
): string {
  return rewriteCircuit(inspection, target, changed, accepts).text;
}

/** The checked text of a new BLIF file. */
export function checkedBlif(inspection: Inspection, circuit: Circuit, accepts: Acceptance): string {
  return readBack(inspection, { circuit, index: 0 }, { path: 'new.blif', text: writeBlif(circuit) }, accepts).text;
}
