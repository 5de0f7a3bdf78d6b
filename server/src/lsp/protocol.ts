/** What the server and the VS Code client agree on beyond the Language Server Protocol. */
import type { Range, TextEdit } from 'vscode-languageserver';
import type { Answer, Comparison } from '../features/comparison/comparison';
import type { DiagramRequest, DiagramView } from '../features/diagram/view';
import type { Refused } from '../model/refusal';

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
  readonly preview?: string;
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
  | Refused;

/** The argument of the client's command `fsmLens.applyRewrite`, and of the notification of that name with a slash. */
export interface Rewrite {
  readonly uri: string;
  readonly version: number;
  readonly title: string;
  readonly edits: TextEdit[];
  /** The whole new text, where it is to be shown before it is applied. */
  readonly preview?: string;
}

/** The parameters of `fsmLens/diagram`. */
export type DiagramParams = Target & Omit<DiagramRequest, 'index'>;

export interface Diagram extends Omit<DiagramView, 'places' | 'arcs'> {
  readonly index: number;
  readonly places: readonly (readonly Range[])[];
  readonly arcs: readonly { readonly from?: number; readonly to: number; readonly range: Range }[];
}

export type DiagramResult = Diagram | Refused;

/** The parameters of `fsmLens/difference`, which asks why two states differ. */
export interface DifferenceParams {
  readonly uri: string;
  readonly index: number;
  readonly names: readonly string[];
}

export type DifferenceResult = { readonly inputs: readonly string[]; readonly verdict: string } | Refused;

/** The parameters of `fsmLens/compare`, which matches a file with another or repairs it to meet it. */
export type CompareParams = Comparison & { readonly uri: string };

export type CompareResult = Answer | Refused;
