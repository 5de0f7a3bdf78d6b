import type { CircuitFacts } from '../analysis/circuit/facts';
import { counted, figure } from '../model/wording';

/** One entry of `circuits` in the JSON of `analyze`. Counts are decimal strings, and what was not decided is `null`. */
export interface CircuitReport {
  readonly name: string;
  readonly latches: number;
  readonly reachableStates: string | null;
  readonly depth: number | null;
  readonly redundantLatches: number | null;
  readonly redundant: readonly string[];
  readonly equivalentPairs: string | null;
  readonly classes: string | null;
  readonly reachableClasses: string | null;
  /** Lower bounds, for the figures that the budget cut short. */
  readonly reachableStatesAtLeast?: string;
  readonly depthAtLeast?: number;
  readonly redundantLatchesAtLeast?: number;
  readonly equivalentPairsAtLeast?: string;
  readonly complete: boolean;
}

export function reportCircuit(facts: CircuitFacts, full: boolean): CircuitReport {
  const { name, latches } = facts.circuit;
  if (latches.length === 0) {
    const one = full ? '1' : null;
    return {
      name,
      latches: 0,
      reachableStates: '1',
      depth: 0,
      redundantLatches: full ? 0 : null,
      redundant: [],
      equivalentPairs: one,
      classes: one,
      reachableClasses: one,
      complete: true,
    };
  }
  if (full) facts.leaders();
  const { count, depth, complete } = facts.reachability(full ? undefined : 0.9);
  const redundant = full ? facts.redundant() : undefined;
  const { pairs, classes, reachableClasses, pairsAtLeast } = full ? facts.equivalence() : {};
  return {
    name,
    latches: latches.length,
    reachableStates: complete ? `${count}` : null,
    depth: complete ? depth : null,
    redundantLatches: redundant?.exact ? redundant.removable.length : null,
    redundant: redundant?.removable.map((latch) => latches[latch].output) ?? [],
    equivalentPairs: pairs?.toString() ?? null,
    classes: classes?.toString() ?? null,
    reachableClasses: reachableClasses?.toString() ?? null,
    ...(complete ? {} : { reachableStatesAtLeast: `${count}`, depthAtLeast: depth }),
    redundantLatchesAtLeast: redundant?.exact === false ? redundant.removable.length : undefined,
    equivalentPairsAtLeast: pairsAtLeast?.toString(),
    complete:
      complete && (!full || (redundant?.exact === true && classes !== undefined && reachableClasses !== undefined)),
  };
}

export function describeCircuit(report: CircuitReport, full: boolean): string {
  const show = (exact: string | number | null, least?: string | number): string =>
    exact !== null ? figure(BigInt(exact)) : least === undefined ? 'not decided' : `at least ${figure(BigInt(least))}`;
  const lines = [
    `Circuit ${report.name}: ${counted(report.latches, 'latch', 'latches')}`,
    `reachable states: ${show(report.reachableStates, report.reachableStatesAtLeast)}`,
    `depth: ${show(report.depth, report.depthAtLeast)}`,
    `redundant latches: ${show(report.redundantLatches, report.redundantLatchesAtLeast)}`,
    `classes of reachable states: ${show(report.reachableClasses)}`,
    `classes of all states: ${show(report.classes)}`,
    `equivalent pairs: ${show(report.equivalentPairs, report.equivalentPairsAtLeast)}`,
  ];
  return lines.slice(0, report.latches === 0 ? 1 : full ? undefined : 3).join('\n  ');
}
