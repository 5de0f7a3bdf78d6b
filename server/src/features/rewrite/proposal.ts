import type { Refused } from '../../model/refusal';

/** One entry of a pick list: a way to rewrite the file, with what it costs. */
export interface Proposal {
  readonly label: string;
  readonly description: string;
  readonly detail: string;
  /** The checked new text of the file, or the reason why this entry cannot be chosen. */
  readonly outcome: string | Refused;
}

export interface Proposals {
  /** The state of things now, to set the entries against. */
  readonly current: string;
  readonly entries: readonly Proposal[];
}

export type Progress = (message: string, fraction: number) => void;
