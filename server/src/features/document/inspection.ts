import { type CircuitFacts, circuitFacts } from '../../analysis/circuit/facts';
import { analyseMachine, type MachineFacts } from '../../analysis/machine-facts';
import { type Language, type Library, NO_LIBRARY, type ReadContext, type ReaderMemory } from '../../languages/language';
import { languageFor, LANGUAGES } from '../../languages/registry';
import { type Budget, withinBudget } from '../../logic/budget';
import type { Design, Problem, SourceCircuit, SourceMachine } from '../../model/design';
import { Refusal } from '../../model/refusal';
import type { Span } from '../../model/text';
import type { Settings } from './settings';

export interface SourceFile {
  readonly path: string;
  readonly text: string;
  /** The editor's language id, which counts for more than the extension. */
  readonly languageId?: string;
}

/** Everything besides a file's text that a result depends on. */
export interface Environment {
  readonly settings: Settings;
  readonly budget: Budget;
  readonly library?: Library;
  readonly memory?: ReaderMemory;
}

export interface InspectedMachine extends MachineFacts, SourceMachine {
  /** Its position among the machines of the file. */
  readonly index: number;
}

export interface InspectedCircuit extends CircuitFacts, SourceCircuit {
  readonly index: number;
}

/** A file that was read and analysed. Every feature is a function of this. */
export interface Inspection extends Environment {
  readonly file: SourceFile;
  readonly design: Design;
  readonly machines: readonly InspectedMachine[];
  readonly circuits: readonly InspectedCircuit[];
  /** What was left out because the budget ran out. */
  readonly unfinished: readonly Problem[];
}

export function languageOf(file: SourceFile): Language {
  const language = languageFor(file.path, file.languageId);
  if (language) return language;
  const known = LANGUAGES.flatMap(({ extensions }) => extensions).join(', ');
  throw new Refusal(`The extension of ${file.path} is not one of ${known}.`);
}

export function readContext(file: SourceFile, { budget, library = NO_LIBRARY, memory }: Environment): ReadContext {
  const name = (file.path.split(/[\\/:]/).at(-1) ?? '').replace(/\.[^.]*$/, '');
  return { name: name || 'machine', budget, library, memory };
}

export function readDesign(file: SourceFile, environment: Environment): Design {
  return languageOf(file).read(file.text, readContext(file, environment));
}

function givenUp(what: string, span: Span): Problem {
  return { code: 'not-analysed', message: `${what} was not analysed: the budget ran out.`, span };
}

/** What there is to say of a file that could not be read in time. */
export function unread(file: SourceFile, environment: Environment): Inspection {
  const design = { problems: [], comments: [], machines: [] };
  const unfinished = [givenUp('This file', { start: 0, end: 0 })];
  return { ...environment, file, design, machines: [], circuits: [], unfinished };
}

export function inspect(file: SourceFile, environment: Environment): Inspection {
  const { budget } = environment;
  const unfinished: Problem[] = [];
  const design = withinBudget(() => readDesign(file, environment));
  if (!design) return unread(file, environment);
  const machines = design.machines.flatMap((source, index) => {
    const facts = withinBudget(() => analyseMachine(source.machine, budget));
    if (!facts) unfinished.push(givenUp('This machine', source.machine.span));
    return facts ? [{ ...source, ...facts, index }] : [];
  });
  const circuits = (design.circuits ?? []).map((source, index) => ({
    ...source,
    ...circuitFacts(source.circuit, budget),
    index,
  }));
  return { ...environment, file, design, machines, circuits, unfinished };
}

/** The same file after a change of its text. */
export function reinspect(inspection: Inspection, text: string): Inspection {
  return inspect({ ...inspection.file, text }, inspection);
}
