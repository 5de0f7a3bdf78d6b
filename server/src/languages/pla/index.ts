/** Espresso's PLA format, read as a combinational circuit with don't cares. */
import type { Budget } from '../../logic/budget';
import { range } from '../../logic/collections';
import { overlappingLines } from '../../logic/cover/overlaps';
import type { Circuit, Gate } from '../../model/circuit';
import type { Design, NetName, Problem } from '../../model/design';
import { NameMaker } from '../../model/name-maker';
import { Refusal } from '../../model/refusal';
import { type Span, spanOf } from '../../model/text';
import type { Language, ReadContext } from '../language';
import { type PlaRow, type PlaTable, readPlaTable } from './table';
import { writePla } from './write';

/** Where the rows give both the on-set and the off-set, each row that puts a point in the one that is in the other. */
function conflicts({ rows, type, outputCount }: PlaTable, budget: Budget): Problem[] {
  if (!type.includes('f') || !type.includes('r')) return [];
  const problems = new Map<PlaRow, Problem>();
  for (const output of range(outputCount).reverse()) {
    const sides = ['0', '1'].map((value) => rows.filter(({ outputs }) => outputs[output] === value));
    for (const value of [0, 1]) {
      for (const [row, earlier] of overlappingLines(
        sides[value],
        sides[1 - value],
        budget,
        (a, b) => b.span.start < a.span.start,
      )) {
        const point = [...row.inputs]
          .map((bit, input) => ((bit + earlier.inputs[input]).includes('1') ? '1' : '0'))
          .join('');
        const message = `With input ${point}, this row sets output ${output + 1} to ${value} but an earlier one does the opposite.`;
        problems.set(row, { code: 'conflicting-rows', message, span: row.span });
      }
    }
  }
  return rows.flatMap((row) => problems.get(row) ?? []);
}

function circuitOf(table: PlaTable, name: string, span: Span): Circuit {
  const { inputCount, outputCount, type, labels, rows } = table;
  const maker = new NameMaker();
  const namesOf = (directive: string, count: number, prefix: string): string[] => {
    const given = labels.get(directive);
    return range(count).map((index) => maker.make(given?.length === count ? given[index].text : `${prefix}${index}`));
  };
  const [inputs, outputs] = [namesOf('.ilb', inputCount, 'i'), namesOf('.ob', outputCount, 'o')];
  const gateFor = (values: string, inverted: boolean, output: string, column: number): Gate => {
    const cubes = rows.filter((row) => values.includes(row.outputs[column])).map((row) => row.inputs);
    return { output, inputs, cubes, inverted };
  };
  const gates = outputs.map((output, column) =>
    type.includes('f') ? gateFor('1', false, output, column) : gateFor('0', true, output, column),
  );
  const dontCares = outputs.map((output, column) =>
    type === 'fr' ? gateFor('01', true, output, column) : gateFor(type.includes('d') ? '-' : '', false, output, column),
  );
  return {
    name,
    span,
    inputs,
    outputs,
    namedPorts: labels.get('.ilb')?.length === inputCount && labels.get('.ob')?.length === outputCount,
    latches: [],
    gates,
    dontCares: dontCares.filter(({ cubes, inverted }) => inverted || cubes.length > 0),
    isSpecification: true,
  };
}

function read(text: string, { name, budget }: ReadContext): Design {
  const table = readPlaTable(text, budget);
  const problems = [...table.problems, ...conflicts(table, budget)];
  const isSound =
    problems.every(({ code }) => code === 'ignored-text' || code === 'header-mismatch') && table.outputCount > 0;
  const rewrite = (): never => {
    throw new Refusal('A table cannot hold multi-level logic. Convert it to BLIF first.');
  };
  const circuits = isSound && table.head ? [{ circuit: circuitOf(table, name, table.head), rewrite }] : [];
  const nets = [...table.labels].flatMap(([directive, words]) =>
    words.map((word): NetName => ({
      name: word.text,
      role: directive === '.ilb' ? 'input' : 'gate',
      mentions: [spanOf(word)],
    })),
  );
  return {
    comments: table.comments,
    problems,
    machines: [],
    circuits,
    scopes: [{ name, span: { start: 0, end: text.length }, nets }],
  };
}

export const pla: Language = {
  id: 'pla',
  extensions: ['.pla'],
  checkSyntax: (text, { budget }) => readPlaTable(text, budget),
  read,
  directives: '.i .o .p .ilb .ob .type .e'.split(' '),
  // A table has no clock, so either edge will do.
  latchKinds: ['re', 'fe'],
  writeCircuit: writePla,
};
