import type { Machine } from '../model/machine';
import { Refusal } from '../model/refusal';
import { type Inspection, languageOf } from './inspection';

/** The text of a machine in the language of a path. */
export function convertMachine(inspection: Inspection, machine: Machine, path: string): string {
  const language = languageOf({ path, text: '' });
  if (!language.writeMachine) throw new Refusal(`A state machine cannot be written as ${language.id}.`);
  const { register, name } = machine;
  // A register is named for its job inside a design, which makes a poor name for a design of its own.
  return language.writeMachine(
    register ? { ...machine, name: `${inspection.file.path.replace(/^.*[\\/]|\.[^.]*$/g, '')}_${name}` } : machine,
  );
}
