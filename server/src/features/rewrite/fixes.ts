/** Applies a quick fix by its id, or all of a file's fixes in turn. */
import { groupBy } from '../../logic/collections';
import { Refusal } from '../../model/refusal';
import { applyEdits } from '../../model/text';
import { minimizeCircuit } from '../../synthesis/minimize-circuit';
import { attempt } from './checked-rewrite';
import { checkedCircuitRewrite } from './circuit-rewrite';
import { activeFindings, findingsOf, fixId } from '../rules/diagnostics';
import type { Finding } from '../rules/finding';
import { type Inspection, reinspect } from '../document/inspection';
import { applyReduction } from './reduction-fix';
import { RULES } from '../rules/table';
import { suppressions } from '../rules/suppression';

export const FIX_ALL = 'all';
/** With a machine's index as the key: remove its unreachable states and merge its equivalent ones. */
export const REDUCE_STATES = 'reduce-states';

/** With a circuit's index as the key: merge its equivalent states. */
export const MINIMIZE_CIRCUIT = 'minimize-circuit';

/** The checked text of the file after the fix with the given id. */
export function applyFix(inspection: Inspection, id: string): string {
  if (id === FIX_ALL) {
    const { text, refusals } = fixAll(inspection);
    if (text === inspection.file.text) throw new Refusal(refusals[0] ?? 'There is nothing to fix.');
    return text;
  }
  const machine = inspection.machines.find(({ index }) => fixId(REDUCE_STATES, index) === id);
  if (machine)
    return applyReduction(inspection, machine, { unreachable: machine.unreachable, classes: machine.classes });
  const circuit = inspection.circuits.find(({ index }) => fixId(MINIMIZE_CIRCUIT, index) === id);
  if (circuit) return checkedCircuitRewrite(inspection, circuit, minimizeCircuit(circuit, inspection.budget));
  for (const rule of RULES.filter(({ code }) => id.startsWith(fixId(code, '')))) {
    const fix = findingsOf(inspection, rule)?.find(({ fix }) => fix && fixId(rule.code, fix.key) === id)?.fix;
    if (fix) return fix.apply();
  }
  throw new Refusal('The finding is no longer there.');
}

export interface FixAllResult {
  readonly text: string;
  /** The reason for each fix that was left out. */
  readonly refusals: readonly string[];
}

/** Makes every fix whose finding is neither turned off nor suppressed. One that is refused does not stop the others. */
export function fixAll(start: Inspection): FixAllResult {
  const refusals = new Set<string>();
  let inspection = withCorrections(start);
  const tryFix = (apply: () => string): void => {
    const outcome = attempt(apply);
    if (typeof outcome === 'string') inspection = reinspect(inspection, outcome);
    else refusals.add(outcome.refused);
  };
  // Circuits come first, since a table beside one loses its redundant code bits along with the latches.
  for (const { index } of start.circuits) {
    const fix = savingFindings(inspection).find((finding) => finding.fix?.key === `circuit:${index}`)?.fix;
    if (fix) tryFix(() => fix.apply());
  }
  // Going backwards keeps the indexes right where a merge leaves too little to be a machine.
  for (const { index, machine } of start.machines.toReversed()) {
    // A merge can free more bits, so the codes are looked at afresh once the states are gone.
    for (const part of ['states', 'bits']) {
      const target = inspection.machines.find(
        (candidate) => candidate.index === index && candidate.machine.name === machine.name,
      );
      const savings = savingsByMachine(inspection).get(index) ?? [];
      const unreachable = savings.flatMap((saving) => saving.unreachable ?? []);
      const classes = savings.flatMap((saving) => saving.classes ?? []);
      const wanted =
        part === 'bits' ? savings.some(({ dropBits }) => dropBits) : unreachable.length + classes.length > 0;
      if (!target || !wanted) continue;
      const reduction = part === 'bits' ? { dropBits: true } : { unreachable, classes };
      tryFix(() => applyReduction(inspection, target, reduction));
    }
  }
  return { text: inspection.file.text, refusals: [...refusals] };
}

function withCorrections(inspection: Inspection): Inspection {
  const { file, design, settings } = inspection;
  const isSuppressed = suppressions(file.text, design.comments);
  const edits = design.problems
    .filter(({ code, span }) => settings.rules[code] !== 'off' && !isSuppressed(code, span))
    .flatMap(({ correction }) => correction?.edit ?? []);
  return edits.length > 0 ? reinspect(inspection, applyEdits(file.text, edits)) : inspection;
}

function savingsByMachine(inspection: Inspection): Map<number, NonNullable<Finding['saving']>[]> {
  return groupBy(
    savingFindings(inspection).flatMap(({ saving }) => saving ?? []),
    ({ machine }) => machine,
  );
}

function savingFindings(inspection: Inspection): Finding[] {
  return RULES.filter((rule) => rule.saves).flatMap((rule) => activeFindings(inspection, rule) ?? []);
}
