import type { Budget } from '../logic/budget';
import type { Design, Syntax } from '../model/design';

export interface ReadContext {
  /** The file's name without folder and extension, for designs that do not name themselves. */
  readonly name: string;
  readonly budget: Budget;
}

export interface Language {
  /** The editor's language id. */
  readonly id: string;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** Quick enough for every keystroke. Its problems are among those that `read` finds. */
  checkSyntax(text: string, context: ReadContext): Syntax;
  read(text: string, context: ReadContext): Design;
}
