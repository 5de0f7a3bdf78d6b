import { inspect, type Inspection, unread } from '../../features/document/inspection';
import { attempt } from '../../features/rewrite/checked-rewrite';
import { diagnose } from '../../features/rules/diagnostics';
import { ProjectIndex } from '../../host/project-index';
import { readTextFile } from '../../host/text-file';
import { withinBudget } from '../../logic/budget';
import type { Refused } from '../../model/refusal';
import { locate, type LocatedDiagnostic } from '../diagnostic-output';
import { environmentOf } from '../files';
import { withHardStop } from '../hard-stop';

export interface CheckJob {
  readonly files: readonly string[];
  /** The paths that the user named, in which files may refer to each other. */
  readonly roots: readonly string[];
  /** In seconds, for each file. */
  readonly timeout: number;
}

export interface CheckedFile {
  readonly diagnostics: readonly LocatedDiagnostic[];
  readonly complete: boolean;
}

export type FileResult = CheckedFile | Refused;

function findingsIn(inspection: Inspection): CheckedFile {
  const { diagnostics, complete } = diagnose(inspection);
  return { diagnostics: diagnostics.length > 0 ? locate(inspection.file, diagnostics) : [], complete };
}

/** Gives the function that checks one file of a job, by its number. Each thread has its own. */
export function fileChecker({ files, roots, timeout }: CheckJob): (file: number) => FileResult {
  const index = new ProjectIndex(roots);
  return (number) =>
    attempt(() => {
      const file = readTextFile(files[number]);
      const environment = environmentOf(file, { timeout }, index);
      const found = withinBudget(() => withHardStop(timeout, () => findingsIn(inspect(file, environment))));
      return found ?? findingsIn(unread(file, environment));
    });
}
