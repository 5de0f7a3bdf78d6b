import { asRefused, attempt } from '../features/rewrite/checked-rewrite';
import { type Answer, compare, type Comparison } from '../features/comparison/comparison';
import { type Diagnostic, diagnoseSyntax } from '../features/rules/diagnostics';
import type { DiagramRequest, DiagramView } from '../features/diagram/view';
import { type EncodingSettings, proposeEncodings } from '../features/encoding/encodings';
import { applyFix } from '../features/rewrite/fixes';
import { gateHover } from '../features/hover/gate-hover';
import type { Hover } from '../features/hover/state-hover';
import { type Environment, inspect, languageOf, readContext, type SourceFile } from '../features/document/inspection';
import { proposeMinimization } from '../features/rewrite/minimization';
import { proposeOptimization } from '../features/rewrite/optimization';
import type { Progress, Proposals } from '../features/rewrite/proposal';
import { rename } from '../features/rewrite/rename';
import { buildReport, type Report } from '../features/document/report';
import { readCellLibrary } from '../host/cell-library';
import type { Refused } from '../model/refusal';
import type { TextEdit } from '../model/text';
import type { DifferenceResult } from './protocol';

export interface TaskContext {
  readonly file: SourceFile;
  readonly environment: Environment;
  readonly progress: Progress;
  readonly publish: (part: Partial<Report>) => void;
}

/** All the work that the server hands to a worker. Arguments and results are plain data. */
export const TASKS = {
  syntax: ({ file, environment }: TaskContext, _: null): Diagnostic[] => diagnoseSyntax(file, environment),

  analyse: ({ file, environment, publish }: TaskContext, _: null): void =>
    void buildReport(inspect(file, environment), publish),

  rename: (
    { file, environment }: TaskContext,
    { offset, newName }: { offset: number; newName: string },
  ): TextEdit[] | Refused => attempt(() => rename(file, environment, offset, newName)),

  format: ({ file, environment }: TaskContext, _: null): TextEdit[] =>
    languageOf(file).format?.(file.text, readContext(file, environment)) ?? [],

  async diagram({ file, environment }: TaskContext, request: DiagramRequest): Promise<DiagramView | Refused> {
    const { diagramView } = await import('../features/diagram/view');
    return diagramView(inspect(file, environment), request).catch(asRefused);
  },

  async difference(
    { file, environment }: TaskContext,
    { index, names }: { index: number; names: readonly string[] },
  ): Promise<DifferenceResult> {
    const { explainDifference } = await import('../features/diagram/view');
    return attempt(() => explainDifference(inspect(file, environment), index, names));
  },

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

  optimization: ({ file, environment }: TaskContext, index: number): Proposals | Refused =>
    attempt(() => proposeOptimization(inspect(file, environment), index)),

  gateHover: (
    { file, environment }: TaskContext,
    { offset, library }: { offset: number; library?: string },
  ): Hover | undefined =>
    gateHover(inspect(file, environment), offset, library ? () => readCellLibrary(library) : undefined),

  compare: ({ file, environment }: TaskContext, comparison: Comparison): Answer | Refused =>
    attempt(() => compare(inspect(file, environment), comparison)),
};

export type TaskName = keyof typeof TASKS;
export type TaskArgument<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
