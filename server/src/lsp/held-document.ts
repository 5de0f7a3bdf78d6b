import { type Carrier, carrierOf } from '../features/document/carried-diagnostics';
import { type Environment, inspect, type Inspection, type SourceFile } from '../features/document/inspection';
import type { Diagnostic } from '../features/rules/diagnostics';
import { type Dependency, RecordingLibrary } from '../host/recording-library';
import type { Library, ReaderMemory } from '../languages/language';
import { type Budget, withinBudget } from '../logic/budget';
import type { TaskInput } from './worker-messages';

interface Analysis {
  readonly revision: number;
  readonly inspection: Inspection;
  readonly dependencies: readonly Dependency[];
  /** The time that the task which made it had. */
  readonly seconds: number;
  /** Whether it lacks something that more time might bring. */
  isPartial: boolean;
  /** Whether a whole report was made of it, which works out all of its lazy parts. */
  isReported: boolean;
}

/** What a worker keeps of an open document between tasks: the reader's memory, and the analysis of one revision. */
export class HeldDocument {
  readonly library: RecordingLibrary;
  private readonly memory: ReaderMemory = new Map();
  private analysis?: Analysis;
  /** What is left of the last version that was diagnosed. */
  private last?: { readonly carrier?: Carrier; readonly dependencies: readonly Dependency[] };
  /** The clock's count of expiries when the current task took the analysis, if it has. */
  private expiriesAtUse?: number;

  /** The budget is the worker's only one. Each task restarts it, so all that holds on to it obeys the current task. */
  constructor(
    library: Library,
    private readonly budget: Budget,
  ) {
    this.library = new RecordingLibrary(library);
  }

  get dependencies(): readonly Dependency[] {
    return this.analysis?.dependencies ?? [];
  }

  environment({ settings }: TaskInput): Environment {
    return { settings, budget: this.budget, library: this.library, memory: this.memory };
  }

  inspection(input: TaskInput): Inspection {
    const { expiries } = this.budget.clock;
    if (this.analysis && this.serves(this.analysis, input)) {
      this.expiriesAtUse ??= expiries;
      return this.analysis.inspection;
    }
    this.expiriesAtUse = expiries;
    this.analysis = undefined;
    const { revision, seconds, file } = input;
    const { result: inspection, dependencies } = this.library.record(() => inspect(file, this.environment(input)));
    const isPartial = inspection.unfinished.length > 0;
    this.analysis = { revision, inspection, dependencies, seconds, isPartial, isReported: false };
    return inspection;
  }

  /** The diagnostics of a new version, if they are those of the last one in new places. */
  carriedDiagnostics(file: SourceFile, environment: Environment): Diagnostic[] | undefined {
    const { last } = this;
    const carried = withinBudget(() => last?.carrier?.(file, environment));
    return last && carried && this.library.stillHolds(last.dependencies) ? carried : undefined;
  }

  /** Keeps the diagnostics of the current analysis for the versions to come. */
  diagnosed(diagnostics: readonly Diagnostic[]): void {
    const { analysis } = this;
    this.last = analysis && {
      carrier: carrierOf(analysis.inspection, diagnostics),
      dependencies: analysis.dependencies,
    };
  }

  reported(): void {
    this.taskEnded(this.budget.isCancelled());
    if (this.analysis) this.analysis.isReported = true;
  }

  /** A search that is stopped keeps its best result, so a task that was cut short may leave weak lazy parts behind. */
  taskEnded(wasCancelled: boolean): void {
    const { analysis, expiriesAtUse } = this;
    this.expiriesAtUse = undefined;
    if (!analysis || analysis.isReported || expiriesAtUse === undefined) return;
    const ranOutOfTime = this.budget.clock.expiries > expiriesAtUse;
    if (wasCancelled) this.analysis = undefined;
    // The facts of a circuit are all lazy, and those of a machine hardly any.
    else if (ranOutOfTime && analysis.inspection.circuits.length > 0) analysis.isPartial = true;
  }

  private serves(analysis: Analysis, { revision, seconds }: TaskInput): boolean {
    const couldDoBetter = analysis.isPartial && seconds > analysis.seconds;
    return analysis.revision === revision && !couldDoBetter && this.library.stillHolds(analysis.dependencies);
  }
}
