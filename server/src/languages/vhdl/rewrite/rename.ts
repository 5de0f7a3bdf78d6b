import type { State } from '../../../model/machine';
import { Refusal } from '../../../model/refusal';
import { encloses } from '../../../model/text';
import { quoted } from '../../../model/wording';
import { nameIndex } from '../machines/state-sources';
import type { Subject } from '../machines/subject';
import { RESERVED } from '../syntax/tokens';

/** Refuses a new name for a state unless it is free, and every use of the old one is known and in this architecture. */
export function checkRename({ netlist: { run } }: Subject, state: State, newName: string): void {
  const { file, unit } = run.home;
  const { positions, declared } = nameIndex(file);
  const [oldKey, newKey] = [state.name.toLowerCase(), newName.toLowerCase()];
  if (!/^\p{L}(_?[\p{L}\d])*$/u.test(newName) || RESERVED.has(newKey))
    throw new Refusal(`${quoted(newName)} is not a VHDL identifier.`);
  if (newKey !== oldKey && positions.has(newKey)) throw new Refusal(`${quoted(newName)} is in use already.`);
  if (
    state.mentions.some(({ start, end }) => file.text.slice(start, end).toLowerCase() !== oldKey) ||
    !/^\p{L}/u.test(oldKey)
  ) {
    throw new Refusal('This state is not written by one name everywhere.');
  }
  if (!encloses(unit, state.span) || !declared.get(oldKey)?.some((token) => token.start === state.span.start)) {
    throw new Refusal('This state is declared in a package, which other designs may use.');
  }
  const known = new Set(state.mentions.map(({ start }) => start));
  const namesakes = (positions.get(oldKey) ?? [])
    .map((position) => file.tokens[position])
    .filter(({ start }) => !known.has(start) && !run.trace.resolved.has(start));
  if (namesakes.some((token) => run.trace.skipped.some((span) => encloses(span, token))))
    throw new Refusal(`${quoted(state.name)} is used in a place that is not understood.`);
}
