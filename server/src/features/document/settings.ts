export const SEVERITIES = ['error', 'warning', 'information', 'hint'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** The user's choices that change results. */
export interface Settings {
  /** Severities by rule code, where they differ from the defaults. */
  readonly rules: Readonly<Partial<Record<string, Severity | 'off'>>>;
  readonly enumerationForm?: string;
}

export const DEFAULT_SETTINGS: Settings = { rules: {} };
