/** Builds a machine from a table's rows. A broken row makes the states that it may concern uncertain. */
import { BddManager, TRUE } from '../../logic/bdd/manager';
import { groupBy, range, unique } from '../../logic/collections';
import type { Arc, Machine, Row, State } from '../../model/machine';
import { combineRows, rowsByState } from '../../model/table';
import type { Word } from '../../model/text';
import type { ReadContext } from '../language';
import { declaredPorts, lineSpan, type Sections } from './sections';
import type { TableSyntax } from './table';

/** Whether the names of the states are their codes: bit strings of one length, in a file with no `.code` line. */
export function namesAreCodes(sections: Sections, table: TableSyntax): boolean {
  const names = [...table.mentions.keys()];
  return sections.codes.length === 0 && names.every((name) => /^[01]+$/.test(name) && name.length === names[0].length);
}

export function buildMachine(sections: Sections, table: TableSyntax, context: ReadContext): Machine {
  const bdd = new BddManager(context.budget);
  const names = [...table.mentions.keys()];
  const indexOf = new Map(names.map((name, index) => [name, index]));
  const stateOf = (word: Word): number => indexOf.get(word.text) ?? -1;
  const allRows = table.rows.map(({ inputs, from, to, outputs, line }): Row => {
    return { inputs, from: from && stateOf(from), to: to.map(stateOf), outputs, span: lineSpan(line) };
  });
  const rows = allRows.filter((_, index) => !table.rows[index].faulty);
  const sound = rowsByState(rows, names.length);
  const faulty = rowsByState(
    allRows.filter((_, index) => table.rows[index].faulty),
    names.length,
  );
  const brokenRows = readBrokenRows(table, indexOf);
  const codeLines = groupBy(sections.codes, ({ state }) => state.text);
  const firstRows = groupBy(table.rows, ({ from }) => from?.text);
  const reset = sections.reset?.words[1];
  const codedByName = namesAreCodes(sections, table);

  const states = [...table.mentions].map(([name, inRows], index): State => {
    const behaviour = combineRows(bdd, sound[index], table.outputCount);
    const guessed = faulty[index].flatMap(({ to, span }) => to.map((next): Arc => ({ guard: TRUE, to: next, span })));
    const ownCodes = codeLines.get(name) ?? [];
    return {
      ...behaviour,
      name,
      span: firstRows.get(name)?.[0].from ?? inRows[0],
      mentions: [...(reset?.text === name ? [reset] : []), ...inRows, ...ownCodes.map(({ state }) => state)],
      code: codedByName ? name : ownCodes.find(({ code }) => /^[01]+$/.test(code.text))?.code.text,
      codeSpan: ownCodes[0]?.code,
      arcs: [...behaviour.arcs, ...guessed],
      uncertain: behaviour.uncertain || faulty[index].length > 0 || brokenRows.isUncertain(index),
    };
  });

  const start = reset ? stateOf(reset) : (allRows.find((row) => row.from !== undefined)?.from ?? 0);
  const startUnknown = start < 0 || sections.brokenReset;
  const portNames = (side: 'inputs' | 'outputs', count: number): string[] | undefined => {
    const declared = unique(declaredPorts(sections, side).map((word) => word.text));
    return declared.length === count ? declared : undefined;
  };
  const inputs = portNames('inputs', table.inputCount);
  const outputs = portNames('outputs', table.outputCount);
  const model = sections.markers.get('.model');
  return {
    name: model?.words[1]?.text ?? context.name,
    span: lineSpan(model ?? sections.counts.get('.i') ?? table.rows[0].line),
    bdd,
    inputs: inputs ?? range(table.inputCount).map((index) => `i${index}`),
    outputs: outputs ?? range(table.outputCount).map((index) => `o${index}`),
    namedPorts: inputs !== undefined && outputs !== undefined,
    states,
    starts: unique([Math.max(start, 0), ...(sections.startsAnywhere ? range(names.length) : [])]),
    possibleEntries: startUnknown ? range(names.length) : brokenRows.entries,
    rows,
  };
}

/**
 * What broken rows may have meant. One that names two states may enter and leave either. One that is cut short
 * before its next state may lead anywhere. A line with no cube and no state in it was never a row.
 */
function readBrokenRows(
  table: TableSyntax,
  indexOf: ReadonlyMap<string, number>,
): { entries: number[]; isUncertain: (state: number) => boolean } {
  const named = new Set<number>();
  let leadsAnywhere = false;
  let appliesAnywhere = false;
  for (const { words, kind } of table.broken) {
    const startsWithCube = /^[01-]+$/.test(words[0].text);
    const states = words.flatMap((word) => indexOf.get(word.text) ?? []);
    if (kind === 'row' && !startsWithCube && states.length === 0) continue;
    for (const state of states) named.add(state);
    // Numeric names look like cubes, so the first field does not count as one of the row's two states.
    const beyondFirst = words.slice(startsWithCube ? 1 : 0).filter((word) => indexOf.has(word.text));
    const lastMayBeCube = beyondFirst.length === 2 && /^[01]+$/.test(beyondFirst[1].text);
    leadsAnywhere ||= beyondFirst.length < 2 || lastMayBeCube;
    appliesAnywhere ||= states.length === 0 || words.some((word) => word.text === '*');
  }
  return {
    entries: leadsAnywhere ? range(indexOf.size) : [...named],
    isUncertain: (state) => appliesAnywhere || named.has(state),
  };
}
