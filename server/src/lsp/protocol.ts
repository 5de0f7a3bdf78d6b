/** What the server and the VS Code client agree on beyond the Language Server Protocol. */
import type { Range, TextEdit } from 'vscode-languageserver';

export interface InitializationOptions {
  /** Commands that the client implements itself, and that the server therefore must not register. */
  readonly clientCommands?: readonly string[];
}

/** Names a design: by its index in the file, or else by a position in it or below its start. */
export interface Target {
  readonly uri: string;
  readonly index?: number;
  readonly position?: Range['start'];
}

/** The parameters of `fsmLens/propose`, which works out the pick list of a command. */
export interface ProposeParams extends Target {
  readonly command: string;
  readonly workDoneToken?: string | number;
}

export interface Choice {
  readonly label: string;
  readonly description: string;
  readonly detail: string;
  readonly edits: TextEdit[];
  /** The reason why the entry cannot be chosen. */
  readonly refused?: string;
}

export type ProposeResult =
  | {
      /** The version of the document that the edits are for. */
      readonly version: number;
      readonly current: string;
      readonly choices: Choice[];
    }
  | { readonly refused: string };
