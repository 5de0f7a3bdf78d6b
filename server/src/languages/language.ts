/** What the rest of the server may ask of a language, and what a reader is given. */
import type { Budget } from '../logic/budget';
import type { Circuit } from '../model/circuit';
import type { Design, Syntax } from '../model/design';
import type { Machine } from '../model/machine';
import type { TextEdit } from '../model/text';

/** The other files of the project. */
export interface Library {
  /** The text of the nearest other file that declares a design unit, given by its name in lower case. */
  declaring(unit: string): string | undefined;
  /** Whether another file has, or may have, a use clause for a package. */
  isUsed(unit: string): boolean;
  /** The file that a text names by its path, if it can be read. `from` is the path of that text, unless it is the one being read. */
  named?(name: string, from?: string): { readonly path: string; readonly text: string } | undefined;
}

/** For a text that stands alone. */
export const NO_LIBRARY: Library = { declaring: () => undefined, isUsed: () => false };

/** For a file whose project cannot be read, so that any of its packages may be shared. */
export const UNSEEN_LIBRARY: Library = { declaring: () => undefined, isUsed: () => true };

export interface ReadContext {
  /** The file's name without folder and extension, for designs that do not name themselves. */
  readonly name: string;
  readonly budget: Budget;
  readonly library: Library;
}

export interface Language {
  /** The editor's language id. */
  readonly id: string;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** Quick enough for every keystroke. Its problems are among those that `read` finds. */
  checkSyntax(text: string, context: ReadContext): Syntax;
  read(text: string, context: ReadContext): Design;
  /** For completion. */
  readonly directives?: readonly string[];
  format?(text: string, context: ReadContext): TextEdit[];
  /** The kinds of latch, as BLIF names them, that a circuit may have to be written so. By default, only `re`. */
  readonly latchKinds?: readonly string[];
  writeMachine?(machine: Machine): string;
  writeCircuit?(circuit: Circuit, budget: Budget): string;
}
