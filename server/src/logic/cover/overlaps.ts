import type { Budget } from '../budget';
import type { TableLine } from './space';

/** Each line of a list that shares a point with a line of another, with one such line. The lists split input by input. */
export function overlappingLines<Line extends TableLine>(
  first: readonly Line[],
  second: readonly Line[],
  budget: Budget,
  counts: (a: Line, b: Line) => boolean,
): Map<Line, Line> {
  const found = new Map<Line, Line>();
  const waiting = [{ ours: first, theirs: second, input: 0 }];
  for (let part = waiting.pop(); part; part = waiting.pop()) {
    const { ours, theirs, input } = part;
    if (ours.length === 0 || theirs.length === 0) continue;
    budget.check();
    if (ours.length > 4 && input < ours[0].inputs.length) {
      for (const [own, opposite] of ['01', '10', '- ']) {
        const lines = ours.filter(({ inputs }) => inputs[input] === own);
        waiting.push({
          ours: lines,
          theirs: lines.length > 0 ? theirs.filter(({ inputs }) => inputs[input] !== opposite) : [],
          input: input + 1,
        });
      }
      continue;
    }
    for (const line of ours) {
      const other = theirs.find((candidate) => meet(line.inputs, candidate.inputs, input) && counts(line, candidate));
      if (other) found.set(line, other);
    }
  }
  return found;
}

function meet(a: string, b: string, first: number): boolean {
  for (let input = first; input < a.length; input++)
    if (a[input] !== b[input] && a[input] !== '-' && b[input] !== '-') return false;
  return true;
}
