import { attempt } from '../features/checked-rewrite';
import { type Diagnostic, diagnoseSyntax } from '../features/diagnostics';
import { type EncodingSettings, proposeEncodings } from '../features/encodings';
import { applyFix } from '../features/fixes';
import { type Environment, inspect, type SourceFile } from '../features/inspection';
import { proposeMinimization } from '../features/minimization';
import type { Progress, Proposals } from '../features/proposal';
import { buildReport, type Report } from '../features/report';
import type { Refused } from '../model/refusal';

export interface TaskContext {
  readonly file: SourceFile;
  readonly environment: Environment;
  readonly progress: Progress;
  /** Passes on a report that later stages will replace. */
  readonly publish: (report: Report) => void;
}

/** All the work that the server hands to a worker. Arguments and results are plain data. */
export const TASKS = {
  syntax: ({ file, environment }: TaskContext, _: null): Diagnostic[] => diagnoseSyntax(file, environment),

  analyse: ({ file, environment, publish }: TaskContext, _: null): Report =>
    buildReport(inspect(file, environment), publish),

  fixes({ file, environment }: TaskContext, ids: readonly string[]): (string | Refused)[] {
    // Each fix repeats the analysis under the same budget, so that it finds what the diagnostics showed.
    const seconds = environment.budget.secondsLeft;
    return ids.map((id) =>
      attempt(() => applyFix(inspect(file, { ...environment, budget: environment.budget.renewed(seconds) }), id)),
    );
  },

  encodings: (
    { file, environment, progress }: TaskContext,
    { index, settings }: { index: number; settings: EncodingSettings },
  ): Proposals | Refused => attempt(() => proposeEncodings(inspect(file, environment), index, settings, progress)),

  minimization: ({ file, environment }: TaskContext, index: number): Proposals | Refused =>
    attempt(() => proposeMinimization(inspect(file, environment), index)),
};

export type TaskName = keyof typeof TASKS;
export type TaskArgument<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;
