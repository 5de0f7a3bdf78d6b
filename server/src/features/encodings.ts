import { withinBudget } from '../logic/budget';
import { standardCodes } from '../model/code-styles';
import { codesOf } from '../model/machine';
import { counted, figure } from '../model/wording';
import { encodingCost, type EncodingCost } from '../synthesis/encoding/cost';
import { encode, type EncodeOptions, type Method } from '../synthesis/encoding/encode';
import { attempt, checkedRewrite, requireSoundSource } from './checked-rewrite';
import type { EncodingTarget } from './encoding-target';
import type { Inspection } from './inspection';
import type { Progress, Proposal, Proposals } from './proposal';

const OFFERED: readonly (readonly [Method, string])[] = [
  ['binary', 'Binary'],
  ['gray', 'Gray'],
  ['johnson', 'Johnson'],
  ['one-hot', 'One-hot'],
  ['optimized', 'Optimized'],
];

export function costText({ flipFlops, terms, literals }: EncodingCost, unit = 'flip-flop'): string {
  return `${counted(flipFlops, unit)}, ${counted(terms, 'term')}, ${counted(literals, 'literal')}`;
}

function changeText(cost: EncodingCost, base: EncodingCost): string {
  const signed = (change: number): string => `${change < 0 ? '−' : change > 0 ? '+' : '±'}${figure(Math.abs(change))}`;
  const [flipFlops, terms, literals] = (['flipFlops', 'terms', 'literals'] as const).map((key) =>
    signed(cost[key] - base[key]),
  );
  return `flip-flops ${flipFlops}, terms ${terms}, literals ${literals}`;
}

/** The pick list of "Encode states". The options apply to the optimized entry. */
export function proposeEncodings(
  inspection: Inspection,
  { source, table, unit }: EncodingTarget,
  options: Omit<EncodeOptions, 'method'>,
  progress: Progress,
): Proposals {
  const { machine } = source;
  const { budget } = inspection;
  requireSoundSource(inspection.design, machine);

  const own = codesOf(machine);
  const base = withinBudget(() =>
    encodingCost(table, own ?? standardCodes('binary', table.symbolCount), budget.share(0.1)),
  );
  const entries = OFFERED.map(([method, label], index): Proposal => {
    progress(label, index / OFFERED.length);
    const encoding = attempt(() =>
      method === 'optimized'
        ? encode(table, { ...options, method }, budget.share(0.9))
        : encode(table, { method }, budget.share(0.1)),
    );
    if ('refused' in encoding) return { label, description: '', detail: '', outcome: encoding };
    const { codes, cost } = encoding;
    return {
      label,
      description: cost
        ? costText(cost, unit)
        : `${counted(codes[0].length, 'flip-flop')}, cost not worked out in time`,
      detail: cost && base ? `Against ${own ? 'the current codes' : 'binary'}: ${changeText(cost, base)}` : '',
      outcome: attempt(() => checkedRewrite(inspection, source, { codes })),
    };
  });
  const now = base ? costText(base, unit) : 'cost not worked out in time';
  return { current: own ? `Current encoding: ${now}` : `No codes yet. In binary: ${now}`, entries };
}
