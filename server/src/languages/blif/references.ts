/** Nets that are named outside the logic, which a rename or a rewrite must keep in step. */
import type { Word } from '../../model/text';
import type { Statement } from './models';

/** Timing directives whose first field is a net that the logic starts from, or one that it ends in. */
export const AT_SOURCE = new Set(['.input_arrival', '.input_drive', '.max_input_load', '.delay']);
export const AT_SINK = new Set(['.output_required', '.output_load']);

/** The places where a directive that is not part of the logic names a net. */
export function referencesIn({ directive, words }: Statement): Word[] {
  if (directive === '.latch_order') return words.slice(1);
  const isTiming = AT_SOURCE.has(directive) || AT_SINK.has(directive);
  if (!isTiming && directive !== '.clock_event') return [];
  // An edge of a clock is written as in r'clk or (f'clk 0.1 0.2).
  const clocks = words.slice(2).flatMap(({ text, start, end }) => {
    const length = /^\(?[rf]'/.exec(text)?.[0].length;
    return length === undefined ? [] : { text: text.slice(length), start: start + length, end };
  });
  return isTiming ? [...words.slice(1, 2), ...clocks] : clocks;
}
