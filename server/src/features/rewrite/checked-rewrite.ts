/** The check that a rewrite of a machine passes before it is offered, and how a refusal is caught. */
import type { Difference } from '../../analysis/compare-states';
import type { MachineFacts } from '../../analysis/machine-facts';
import { restrictedTo } from '../../analysis/refinement';
import { verifyMachine } from '../../analysis/verify-machines';
import { type Budget, BudgetExceeded } from '../../logic/budget';
import type { Counterpart, Design, SourceMachine } from '../../model/design';
import { codesOf, isCertain, isDropped, type Machine, type MachineChange } from '../../model/machine';
import { Refusal, type Refused } from '../../model/refusal';
import { applyEdits, LineIndex } from '../../model/text';
import { quoted, shortened } from '../../model/wording';
import { type Inspection, readDesign } from '../document/inspection';

/** The result of `work`, or the reason why it could not be had. */
export function attempt<T>(work: () => T): T | Refused {
  try {
    return work();
  } catch (error) {
    return asRefused(error);
  }
}

/** The reason in an error that has one for the user. Any other is thrown again. */
export function asRefused(error: unknown): Refused {
  if (error instanceof Refusal) return { refused: error.message };
  if (error instanceof BudgetExceeded) return { refused: `It could not be finished: ${error.message}.` };
  throw error;
}

export function requireSoundSource(design: Design, machine: Machine): void {
  if (!isCertain(machine) || design.problems.some(({ code }) => code === 'syntax-error')) {
    throw new Refusal('The file has errors, which must be mended first.');
  }
}

/** A machine to rewrite, with what is proved about it if it was analysed. */
export type RewriteTarget = SourceMachine & Pick<MachineFacts, 'refinement'>;

/**
 * The text of the file after a change to one of its machines. The new text is read again, and is returned only if it
 * has no new problem, behaves as before, and has the codes that were asked for.
 */
export function checkedRewrite(inspection: Inspection, target: RewriteTarget, change: MachineChange): string {
  const { file, design, settings } = inspection;
  requireSoundSource(design, target.machine);
  const asked = { enumerationForm: settings.enumerationForm, ...change };
  const text = applyEdits(file.text, target.rewrite(asked));
  const counterpart = target.counterpart?.(text, asked);
  if (counterpart) requireSameBehaviour(counterpart, target, inspection);
  const states = counterpart?.newStates ?? rereadAsBefore(inspection, target.machine, text, change).states;
  const codes = new Set(
    change.codes?.filter((_, state) => !isDropped(change, state)).map((code) => BigInt(`0b${code}`)),
  );
  if (change.codes && !codesOf({ states })?.every((code) => codes.has(BigInt(`0b${code}`)))) {
    throw new Refusal('The rewritten text would not have the new codes.');
  }
  return text;
}

const NOT_AS_BEFORE = 'The rewritten text could not be shown to behave as before';

/** A machine that is a whole file, as a new reading of the text has it. */
function rereadAsBefore(inspection: Inspection, before: Machine, text: string, { rows }: MachineChange): Machine {
  const { file, design, budget } = inspection;
  const reread = readDesign({ ...file, text }, inspection);
  const after = reread.machines.at(design.machines.findIndex(({ machine }) => machine === before))?.machine;
  const faults = ({ problems }: Design): number => problems.filter(({ code }) => code !== 'not-analysed').length;
  if (!after || faults(reread) > faults(design))
    throw new Refusal('The rewritten text would not read back as the same design.');
  // Only new rows may specify more than the old.
  if (!isCertain(after) || !covers(before, after, budget) || !(rows ?? covers(after, before, budget)))
    throw new Refusal(`${NOT_AS_BEFORE}.`);
  return after;
}

/** A machine inside a design is compared wherever the rest can take it: after its resets, and from power-up. */
function requireSameBehaviour(
  { before, after, powerUp, shown }: Counterpart,
  { refinement }: RewriteTarget,
  { budget, file }: Inspection,
): void {
  const differenceOf = (first: Machine, second: Machine): Difference | undefined =>
    first.bdd.within(budget, () => verifyMachine(first, second));
  const refusal = ({ output }: Difference): Refusal => {
    if (output === undefined) return new Refusal(`${NOT_AS_BEFORE}.`);
    const { name, place } = shown[output];
    const line = place ? ` at line ${new LineIndex(file.text).lineAt(place.start) + 1}` : '';
    return new Refusal(`${NOT_AS_BEFORE}: ${quoted(shortened(name, 60))}${line} may differ.`);
  };
  const specification = refinement ? restrictedTo(before, refinement.invariant) : before;
  const [was, is] = powerUp;
  const startsAfterReset = after.starts.filter((state) => !is.includes(state));
  const afterReset = differenceOf(specification, { ...after, starts: startsAfterReset });
  if (afterReset) throw refusal(afterReset);
  // What the other registers can hold is known only from the states that the machine is taken to start in.
  const fromPowerUp = was.every((state) => before.starts.includes(state)) ? specification : before;
  const atPowerUp = differenceOf({ ...fromPowerUp, starts: was }, { ...after, starts: is });
  if (!atPowerUp) return;
  const first = before.states[was[0]];
  const keepsTheRest = after.starts.every((start) => covers(specification, { ...after, starts: [start] }, budget));
  if (!keepsTheRest || !first) throw refusal(atPowerUp);
  const value = first.mentions.length > 0 ? `in ${quoted(first.name)}` : 'with a value that is no state';
  throw new Refusal(
    `${quoted(before.name)} powers up ${value}, and would behave otherwise until its first reset. Give it an initial value first.`,
  );
}

function covers(first: Machine, second: Machine, budget: Budget): boolean {
  const samePorts = first.inputs.length === second.inputs.length && first.outputs.length === second.outputs.length;
  return samePorts && first.bdd.within(budget, () => !verifyMachine(first, second));
}
