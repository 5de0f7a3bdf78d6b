import { groupBy } from '../../logic/collections';
import { quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';

export function duplicateCode({ machines }: Inspection): Finding[] {
  return machines.flatMap(({ machine }) => {
    const coded = machine.states
      .flatMap(({ name, code, codeSpan }) => (code && codeSpan ? [{ name, code, span: codeSpan }] : []))
      .sort((a, b) => a.span.start - b.span.start);
    return [...groupBy(coded, ({ code }) => code).values()].flatMap(([first, ...others]) =>
      others.map(({ name, code, span }) => ({
        message: `${quoted(name)} has the same code, ${code}, as ${quoted(first.name)}.`,
        span,
        related: [{ span: first.span, message: `The code of ${quoted(first.name)}` }],
      })),
    );
  });
}
