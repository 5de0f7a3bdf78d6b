/**
 * The BLIF format. A file is cut into models, each is flattened to a circuit, and embedded KISS2 tables become
 * machines.
 */
import { groupBy } from '../../logic/collections';
import { type Circuit, isTransparent } from '../../model/circuit';
import type { Design, NetName, Problem, SourceCircuit } from '../../model/design';
import { spanOf, touches } from '../../model/text';
import { readKissLines, type TableDesign } from '../kiss';
import { parseKissLine } from '../kiss/parse';
import type { Language, ReadContext } from '../language';
import { parseLines } from '../lines';
import { type FlatModel, Hierarchy } from './hierarchy';
import { type Model, readModels } from './models';
import { referencesIn } from './references';
import { rewriteBlif } from './rewrite/rewrite';
import { search } from './search';
import { writeBlif } from './write';

/** The state table in a model, read as KISS2. */
function readEmbeddedTable(text: string, model: Model, context: ReadContext): TableDesign {
  const design = readKissLines(
    text,
    parseLines(text, parseKissLine, context.budget, spanOf(model.head, { start: 0, end: model.end })),
    context,
  );
  const places = [model.table ?? [], model.statements.filter(({ kind }) => kind === 'table')].flat();
  return { ...design, problems: design.problems.filter(({ span }) => places.some((place) => touches(place, span))) };
}

function netNamesOf({ statements }: Model, { builder, dontCares }: FlatModel): NetName[] {
  const ports = new Set([
    ...builder.inputs,
    ...builder.outputs,
    ...builder.latches.flatMap(({ input, output }) => [input, output]),
  ]);
  const again = new Map(dontCares?.nets().map(({ name, mentions }) => [name, ports.has(name) ? mentions : []]));
  const references = groupBy(statements.flatMap(referencesIn), ({ text }) => text);
  return builder.nets().map((net) => ({
    ...net,
    mentions: [
      ...net.mentions,
      ...(again.get(net.name) ?? []),
      ...(references.get(net.name) ?? []).map((word) => spanOf(word)),
    ],
  }));
}

function transparencyNote({ latches, span }: Circuit): Problem {
  const message = 'This circuit is not analysed: its latches are transparent, not edge-triggered.';
  return { code: 'not-analysed', message, span: latches.find(({ clock }) => clock)?.span ?? span };
}

function read(text: string, context: ReadContext): Design {
  const { models, comments, searches, strays } = readModels(text, context.budget);
  const searched = search(searches, context);
  const hierarchy = new Hierarchy(models, searched, context.name, context.budget);
  const flat = models.map((model) => hierarchy.flatten(model));
  const tableOf = new Map(
    models.filter(({ table }) => table).map((model) => [model, readEmbeddedTable(text, model, context)]),
  );
  const tables = [...tableOf.values()];
  const outside = strays.map((line): Problem => {
    const isTitle = line.start < (models.at(0)?.head.start ?? 0);
    const message = isTitle
      ? "This line is read as a title. Other tools need a '#' before it."
      : 'This line is not inside any model.';
    return { code: isTitle ? 'ignored-text' : 'syntax-error', message, span: spanOf(line) };
  });
  const roots = models.filter((model) => !hierarchy.instantiated.has(model));
  const main = roots.find((model) => {
    const { circuit, builder } = hierarchy.flatten(model);
    return circuit !== undefined || builder.isFaulty || model.table !== undefined;
  });
  const transparentCircuits = roots.flatMap((model) => hierarchy.flatten(model).circuit ?? []).filter(isTransparent);
  const circuits = roots.flatMap((model): SourceCircuit[] => {
    const { circuit, approximated } = hierarchy.flatten(model);
    if (!circuit || isTransparent(circuit)) return [];
    const source = { text, models, roots, model, circuit, approximated, table: tableOf.get(model)?.machines.at(0) };
    return [{ circuit, rewrite: (changed, keepsStates) => rewriteBlif(source, changed, keepsStates) }];
  });
  return {
    comments,
    problems: [
      ...outside,
      ...searched.problems,
      ...flat.flatMap(({ builder }) => builder.problems),
      ...transparentCircuits.map(transparencyNote),
      ...tables.flatMap(({ problems }) => problems),
    ],
    machines: tables.flatMap(({ machines }) => machines),
    circuits,
    transparentCircuits,
    scopes: models.map((model, position) => ({
      name: model.name?.text ?? context.name,
      span: { start: model.head.start, end: model.end },
      nets: netNamesOf(model, flat[position]),
      isMain: model === main,
      hasUnanalysedLogic: flat[position].builder.isFaulty || isTransparent(flat[position].builder),
    })),
  };
}

export const blif: Language = {
  id: 'blif',
  extensions: ['.blif'],
  checkSyntax: read,
  read,
  directives:
    '.model .inputs .outputs .clock .names .latch .subckt .search .exdc .start_kiss .end_kiss .code .end'.split(' '),
  latchKinds: ['re', 'fe', 'ah', 'al'],
  writeCircuit: writeBlif,
};
