/** Holds a rewrite to leave alone all that is settled before a design runs: sizes, initial values and generics. */
import { Refusal } from '../../../model/refusal';
import type { Span } from '../../../model/text';
import { quoted } from '../../../model/wording';
import type { Recoding } from '../machines/counterpart';
import { startsUndefined } from '../machines/power-up';
import type { Subject } from '../machines/subject';
import { leftmostOf, leftmostValue } from '../semantics/default-values';
import type { Execution } from '../semantics/execution';
import { type Cell, numberOf, type Term } from '../semantics/term';
import { isSameEnumeration, isVector, type Type } from '../semantics/types';
import { nameIndex } from '../syntax/name-index';

export function requireSameElaboration(
  before: Subject,
  after: Subject,
  recoding: Recoding,
  stored: readonly Cell[],
): void {
  const [old, current] = [before.netlist.run, after.netlist.run];
  const index = nameIndex(old.home.file);
  const refusal = (what: string, place: Span): Refusal =>
    new Refusal(`This would change ${what} at ${index.lineOf(place)}.`);
  current.evaluateDeclarations();

  const statics = new Map(current.trace.statics.map(({ name, value }) => [name, value]));
  for (const { name, span, value } of old.trace.statics) {
    if (value().digest !== statics.get(name)?.().digest) throw refusal(name.replace(/#\d+$/, ''), span);
  }
  const cells = new Map(current.trace.cells.map((cell) => [cell.key, cell]));
  for (const cell of old.trace.cells) {
    const same = cells.get(cell.key);
    const place = cell.origin?.home.file === old.home.file ? cell.origin.token : old.home.unit.name;
    if (!same || cell === before.cell) continue;
    if (recoding.carriers.has(cell)) {
      const [was, is] = [stateAtPowerUp(old, cell, recoding.before), stateAtPowerUp(current, same, recoding.after)];
      if (stored.includes(cell) && was !== is)
        throw refusal(`the value that ${quoted(cell.name)} powers up with`, place);
    } else if (!dependsOnStates(cell.type, before.type)) {
      if (cell.type.key !== same.type.key) throw refusal(`the size of ${quoted(cell.name)}`, place);
      if (cell.initial && cell.initial().digest !== same.initial?.().digest)
        throw refusal(`the initial value of ${quoted(cell.name)}`, place);
    }
  }
  if (faultsOf(current) > faultsOf(old))
    throw new Refusal('A value or an index would no longer fit the object that it is for.');
}

function faultsOf({ trace, terms }: Execution): number {
  return trace.misfits + terms.outOfBoundsCount;
}

/** The index of the state that a carrier starts in; or -1 for another constant, and -2 for a value that is not known. */
function stateAtPowerUp(run: Execution, { type, initial }: Cell, states: readonly Term[]): number {
  if (!initial && (startsUndefined(type) || (!isVector(type) && leftmostOf(type) === undefined))) return -2;
  const number = numberOf(initial?.() ?? leftmostValue(run, type));
  return number === undefined ? -2 : states.findIndex((state) => numberOf(state) === number);
}

/** Whether a type is an array with an element for each state, or of states. */
function dependsOnStates(type: Type, state: Type): boolean {
  if (type.kind !== 'array') return isSameEnumeration(type, state);
  return (type.index !== undefined && isSameEnumeration(type.index, state)) || dependsOnStates(type.element, state);
}
