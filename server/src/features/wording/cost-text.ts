/** The costs of encodings and the sizes of circuits, in words. */
import { counted, figure } from '../../model/wording';
import type { CircuitSize } from '../../synthesis/circuit-size';
import type { EncodingCost } from '../../synthesis/encoding/cost';

export function costText({ flipFlops, terms, literals, area, flips }: EncodingCost, unit = 'flip-flop'): string {
  const parts = [counted(flipFlops, unit), counted(terms, 'term'), counted(literals, 'literal')];
  if (area !== undefined) parts.push(`${figure(area)} once factored`);
  if (flips !== undefined) parts.push(`${flips.toFixed(3)} flips a cycle`);
  return parts.join(', ');
}

export function signed(change: number, digits = 0): string {
  return `${change < 0 ? '−' : change > 0 ? '+' : '±'}${Math.abs(change).toFixed(digits)}`;
}

export function changeText(cost: EncodingCost, base: EncodingCost): string {
  const measures = [
    ['flipFlops', 'bits', 0],
    ['terms', 'terms', 0],
    ['literals', 'literals', 0],
    ['area', 'factored', 0],
    ['flips', 'flips', 3],
  ] as const;
  return measures
    .flatMap(([key, name, digits]) => {
      const [now, before] = [cost[key], base[key]];
      return now === undefined || before === undefined ? [] : `${name} ${signed(now - before, digits)}`;
    })
    .join(', ');
}

export function circuitText({ literals, latches }: CircuitSize): string {
  return `${counted(literals, 'literal')}, ${counted(latches, 'latch', 'latches')}`;
}
