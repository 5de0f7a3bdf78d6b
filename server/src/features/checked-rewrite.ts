import { verifyMachine } from '../analysis/verify-machines';
import { type Budget, BudgetExceeded } from '../logic/budget';
import type { Design } from '../model/design';
import { codesOf, isCertain, isDropped, type Machine, type MachineChange } from '../model/machine';
import { Refusal, type Refused } from '../model/refusal';
import { applyEdits } from '../model/text';
import { type InspectedMachine, type Inspection, readDesign } from './inspection';

/** The result of `work`, or the reason why it could not be had. */
export function attempt<T>(work: () => T): T | Refused {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    if (error instanceof BudgetExceeded) return { refused: `It could not be finished: ${error.message}.` };
    throw error;
  }
}

export function requireSoundSource(design: Design, machine: Machine): void {
  if (!isCertain(machine) || design.problems.some(({ code }) => code === 'syntax-error')) {
    throw new Refusal('The file has errors, which must be mended first.');
  }
}

/**
 * The text of the file after a change to one of its machines. The new text is read again, and is returned only if it
 * has no new problem, every machine behaves as before, and the codes are those that were asked for.
 */
export function checkedRewrite(inspection: Inspection, target: InspectedMachine, change: MachineChange): string {
  const { file, design, budget } = inspection;
  requireSoundSource(design, target.machine);
  const text = applyEdits(file.text, target.rewrite(change));
  const after = readDesign({ ...file, text }, inspection);
  if (after.problems.length > design.problems.length || after.machines.length !== design.machines.length) {
    throw new Refusal('The rewritten text would not read back as the same design.');
  }
  design.machines.forEach(({ machine }, index) => {
    if (!behaveAlike(machine, after.machines[index].machine, budget)) {
      throw new Refusal('The rewritten text could not be shown to behave as before.');
    }
  });
  if (change.codes) {
    const asked = new Set(change.codes.filter((_, state) => !isDropped(change, state)));
    if (!codesOf(after.machines[target.index].machine)?.every((code) => asked.has(code))) {
      throw new Refusal('The rewritten text would not have the new codes.');
    }
  }
  return text;
}

function behaveAlike(before: Machine, after: Machine, budget: Budget): boolean {
  if (before.inputs.length !== after.inputs.length || before.outputs.length !== after.outputs.length) return false;
  const covers = (a: Machine, b: Machine): boolean => a.bdd.within(budget, () => !verifyMachine(a, b));
  return isCertain(after) && covers(before, after) && covers(after, before);
}
