import { quoted } from '../../model/wording';
import type { Finding } from './finding';
import type { Inspection } from '../document/inspection';

export function missingCode({ machines, design, file }: Inspection): Finding[] {
  // A faulty line that names the state may be the one that was meant to give its code.
  const faulty = design.problems.filter(({ code }) => code === 'syntax-error');
  const namedInFaults = new Set(faulty.flatMap(({ span }) => file.text.slice(span.start, span.end).split(/\s+/)));
  return machines.flatMap(({ machine: { states } }) =>
    states.some(({ codeSpan }) => codeSpan)
      ? states
          .filter(({ name, code, codeSpan }) => !code && !codeSpan && !namedInFaults.has(name))
          .map(({ name, span }) => ({ message: `${quoted(name)} has no code, though other states do.`, span }))
      : [],
  );
}
