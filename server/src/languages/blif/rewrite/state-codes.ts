import { closure, range } from '../../../logic/collections';
import type { Circuit } from '../../../model/circuit';
import { codesOf, type Machine, type MachineChange } from '../../../model/machine';
import type { TextEdit } from '../../../model/text';
import type { TableSource } from '../../kiss';
import type { LineEditor } from '../../netlist/rewrite';
import type { Model } from '../models';
import { directive } from '../write';

interface Change {
  readonly before: Circuit;
  readonly after: Circuit;
  readonly keepsStates: () => boolean;
}

/**
 * Keeps a table's `.latch_order` and `.code` lines true of the logic beside it. A latch that goes takes its name and
 * its column along. Where the latches that are left no longer give each state a code of its own, those lines go.
 */
export function stateCodeEdits(
  editor: LineEditor,
  model: Model,
  table: TableSource | undefined,
  change: Change,
): TextEdit[] {
  const linesOf = (name: string): Model['statements'] => model.statements.filter((line) => line.directive === name);
  const [orderLines, codeLines] = [linesOf('.latch_order'), linesOf('.code')];
  if (orderLines.length + codeLines.length === 0) return [];
  const written = orderLines.flatMap(({ words }) => words.slice(1).map(({ text }) => text));
  const order = orderLines.length > 0 ? written : change.before.latches.map(({ output }) => output);
  const newOrder = namesAfter(order, change);
  const kept = range(order.length).filter((column) => newOrder[column] !== undefined);

  const recoded = (): TextEdit[] | undefined => {
    const hasCodes = codeLines.length > 0 || (table && codesOf(table.machine));
    if (!hasCodes) return [];
    if (!change.keepsStates()) return undefined;
    if (kept.length === order.length) return [];
    const shortening = table && withColumns(table.machine, kept, order.length);
    return shortening && table.rewriteBesideLogic(shortening);
  };
  const codeEdits = kept.length > 0 ? recoded() : undefined;
  if (!codeEdits) return [...orderLines, ...codeLines].map((line) => editor.replace(line));
  if (newOrder.every((name, column) => name === order[column])) return codeEdits;
  const orderText = directive(
    '.latch_order',
    newOrder.flatMap((name) => name ?? []),
  );
  return [...orderLines.map((line, position) => editor.replace(line, position === 0 ? orderText : [])), ...codeEdits];
}

/** What each latch of the order is called after the change, if it is left. An order names outputs, or else inputs. */
function namesAfter(order: readonly string[], { before, after }: Change): (string | undefined)[] {
  const outputs = new Set(before.latches.map(({ output }) => output));
  const side = order.every((name) => outputs.has(name)) ? 'output' : 'input';
  const left = new Map(after.latches.map((latch) => [latch.output, latch]));
  const names = new Map(before.latches.map((latch) => [latch[side], left.get(latch.output)?.[side]]));
  return order.map((name) => names.get(name));
}

/** The table with only some columns of its codes. Unreachable states go if the shorter codes have no room for them. */
function withColumns(machine: Machine, columns: readonly number[], width: number): MachineChange | undefined {
  const { states, starts } = machine;
  const old = codesOf(machine);
  if (old?.[0].length !== width) return undefined;
  const codes = old.map((code) => columns.map((column) => code[column]).join(''));
  if (new Set(codes).size === codes.length) return { codes, shortensCodes: true };
  const reachable = closure(starts, (state) => states[state].arcs.map(({ to }) => to));
  if (new Set([...reachable].map((state) => codes[state])).size < reachable.size) return undefined;
  return { codes, shortensCodes: true, remove: new Set(range(states.length).filter((state) => !reachable.has(state))) };
}
