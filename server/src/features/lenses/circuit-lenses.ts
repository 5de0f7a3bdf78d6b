/** The lenses above a netlist, which say more as each stage of its analysis ends. */
import type { RemovalSet } from '../../analysis/redundant-bits';
import { spanOf } from '../../model/text';
import { counted, figure } from '../../model/wording';
import { fixId } from '../rules/diagnostics';
import { MAX_DRAWN_STATES } from '../diagram/limits';
import { MINIMIZE_CIRCUIT } from '../rewrite/fixes';
import type { InspectedCircuit } from '../document/inspection';
import { diagramLens, explaining, type Lens, type LensContent } from './machine-lenses';
import { redundantLatchesText } from '../rules/redundant-latches';

/** How far the analysis has come. Each stage knows all that the earlier ones do. */
export const CIRCUIT_STAGES = ['structure', 'reachability', 'equivalence'] as const;
export type CircuitStage = (typeof CIRCUIT_STAGES)[number];

function unfinished(title: string): LensContent {
  return {
    title: `${title}: go on for longer`,
    tooltip: 'The budget ran out. Analyse again with more time.',
    action: { kind: 'continue' },
  };
}

export function circuitLenses(target: InspectedCircuit, stage: CircuitStage): Lens[] {
  const { latches, span } = target.circuit;
  const contents: LensContent[] = [];
  if (latches.length > 0 && stage === 'structure') {
    contents.push(
      explaining(
        `${counted(latches.length, 'latch', 'latches')}, analysing…`,
        'The reachable states are being searched.',
      ),
    );
    contents.push(...latchLens(target, target.structurallyRedundant(), false));
  } else if (latches.length > 0) {
    contents.push(reachabilityLens(target), ...latchLens(target, target.redundant(), target.reachability().complete));
    if (stage === 'equivalence' && target.reachability().complete) contents.push(classLens(target));
    if (target.reachability().complete && target.reachability().count <= MAX_DRAWN_STATES)
      contents.push(diagramLens(target.index));
  }
  return contents.map((content) => ({ ...content, span: spanOf(span) }));
}

function reachabilityLens(target: InspectedCircuit): LensContent {
  const { count, depth, complete } = target.reachability();
  const title = `${figure(count)} of ${counted(1n << BigInt(target.circuit.latches.length), 'state')} reachable`;
  return complete
    ? explaining(title, `Every one of them is reached within ${counted(depth, 'step')}.`)
    : unfinished(`At least ${title}`);
}

function latchLens({ index }: InspectedCircuit, redundant: RemovalSet, wasSearched: boolean): LensContent[] {
  if (redundant.removable.length > 0) {
    return [
      {
        title: redundantLatchesText(redundant),
        tooltip: 'Rebuild them from the other latches',
        action: { kind: 'fix', id: fixId('redundant-latches', `circuit:${index}`) },
      },
    ];
  }
  if (redundant.exact)
    return [explaining('No redundant latches', 'Without any one latch, two reachable states are the same.')];
  return wasSearched ? [unfinished('Redundant latches unknown')] : [];
}

function classLens(target: InspectedCircuit): LensContent {
  const { reachableClasses } = target.equivalence();
  if (reachableClasses === undefined) return unfinished('Equivalent states unknown');
  if (reachableClasses === target.reachability().count)
    return explaining('No equivalent states', 'Some input sequence tells any two reachable states apart.');
  return {
    title: `${counted(reachableClasses, 'state')} needed`,
    tooltip: 'Merge the equivalent states. That can take more logic.',
    action: { kind: 'fix', id: fixId(MINIMIZE_CIRCUIT, target.index) },
  };
}
