import type { State } from '../../../model/machine';
import { Refusal } from '../../../model/refusal';
import { encloses } from '../../../model/text';
import { quoted } from '../../../model/wording';
import type { VhdlStateVariable } from '../architectures';
import { mentionsOf } from '../machines/mentions';
import { nameIndex } from '../syntax/name-index';
import { RESERVED, RESERVED_IN_2008 } from '../syntax/tokens';
import { requireNotInPsl } from './psl-comments';

/** Refuses a new name for a state unless it is free, and every use of the old one is known and in this architecture. */
export function checkRename({ run }: VhdlStateVariable, state: State, newName: string): void {
  const { file, unit } = run.source;
  const index = nameIndex(file);
  const [oldKey, newKey] = [state.name.toLowerCase(), newName.toLowerCase()];
  if (!/^\p{L}(_?[\p{L}\d])*$/u.test(newName) || RESERVED.has(newKey) || RESERVED_IN_2008.has(newKey))
    throw new Refusal(`${quoted(newName)} is not a VHDL identifier.`);
  if (newKey !== oldKey && index.tokensNamed(newKey).length > 0)
    throw new Refusal(`${quoted(newName)} is in use already.`);
  const isSpelledAlike = state.mentions.every(({ start, end }) => file.text.slice(start, end).toLowerCase() === oldKey);
  if (!isSpelledAlike || !/^\p{L}/u.test(oldKey))
    throw new Refusal('This state is not written by one name everywhere.');
  const { token, declaration } =
    index.declarationsOf(oldKey).find((declared) => declared.token.start === state.span.start) ?? {};
  if (!token || !declaration || !encloses(unit, token))
    throw new Refusal('This state is declared in a package, which other designs may use.');
  requireNotInPsl(file, state.name);
  run.evaluateDeclarations();
  const { certain, doubtful } = mentionsOf(run, token, declaration);
  const unknown = [...doubtful, ...certain].find((use) => !state.mentions.some(({ start }) => start === use.start));
  if (unknown)
    throw new Refusal(
      `${quoted(unknown.text)} at ${index.lineOf(unknown)} may mean the state, in a place that is not understood.`,
    );
}
