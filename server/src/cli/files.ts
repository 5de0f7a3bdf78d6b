import { type InspectedMachine, inspect, type Inspection, languageOf } from '../features/inspection';
import { diagnose } from '../features/diagnostics';
import { RULES } from '../features/rules/table';
import { DEFAULT_SETTINGS } from '../features/settings';
import { neighboursOf } from '../host/neighbours';
import { withProjectFile } from '../host/project-file';
import { readTextFile, type Storage, writeTextFile } from '../host/text-file';
import { Budget, BudgetExceeded } from '../logic/budget';
import { Refusal } from '../model/refusal';
import { listed, quoted } from '../model/wording';
import type { CommonOptions, OutputOptions } from './command';
import { diagnosticLine, locate } from './diagnostic-output';

export interface OpenFile extends Inspection {
  readonly storage: Storage;
}

export function openFile(path: string, options: CommonOptions, roots: readonly string[] = []): OpenFile {
  const file = readTextFile(path);
  languageOf(file);
  const settings = withProjectFile(path, { ...DEFAULT_SETTINGS, enumerationForm: options.form });
  const environment = { settings, budget: new Budget(options.timeout), library: neighboursOf(path, roots) };
  return { ...inspect(file, environment), storage: file.storage };
}

/** The errors that leave a design's behaviour in doubt. Faulty codes do not. */
const FAULTS = RULES.filter(({ code, severity }) => severity === 'error' && code !== 'duplicate-code');

/** Opens a file for a command that needs all of it understood, whatever the user has chosen not to be told about. */
export function openSoundFile(path: string, options: CommonOptions): OpenFile {
  const opened = openFile(path, options);
  if (opened.unfinished.length > 0) throw new BudgetExceeded('time');
  const unfiltered = { ...opened, settings: DEFAULT_SETTINGS, design: { ...opened.design, comments: [] } };
  const errors = locate(opened.file, diagnose(unfiltered, FAULTS).diagnostics);
  if (errors.length > 0) {
    const lines = errors.slice(0, 10).map((error) => diagnosticLine(error));
    throw new Refusal(`${path} has errors, which must be mended first:\n${lines.join('\n')}`);
  }
  return opened;
}

/** The machine that `--machine` names, which may be left out where the file has only one. */
export function chooseMachine({ machines, file }: Inspection, name: string | undefined): InspectedMachine {
  if (machines.length === 0) throw new Refusal(`${file.path} has no state machine that could be analysed.`);
  if (name === undefined && machines.length === 1) return machines[0];
  const named = machines.filter(({ machine, index }) =>
    [machine.name.toLowerCase(), `${index + 1}`].includes(name?.toLowerCase() ?? ''),
  );
  if (named.length === 1) return named[0];
  const choices = machines.map(({ machine, index }) => `${index + 1} (${quoted(machine.name)})`);
  throw new Refusal(`Choose a machine of ${file.path} with --machine, by number or name: ${listed(choices, 20)}.`);
}

/** Where a command was asked to put its result, if anywhere. */
export function destination(opened: OpenFile, options: OutputOptions): string | undefined {
  return options.write ? opened.file.path : options.output;
}

/** Stores a rewritten file in the encoding of the original. */
export function writeResult(opened: OpenFile, options: OutputOptions, text: string): void {
  const path = destination(opened, options);
  if (path !== undefined && !(options.write && text === opened.file.text)) writeTextFile(path, text, opened.storage);
}
