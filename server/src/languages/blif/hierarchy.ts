/** Resolves `.subckt`, so that the analyses see one flat circuit. */
import type { Budget } from '../../logic/budget';
import { getOrAdd } from '../../logic/collections';
import { type Circuit, sortGates, sourcesOf } from '../../model/circuit';
import { NameMaker } from '../../model/name-maker';
import { type Span, spanOf, type Word } from '../../model/text';
import { figure, listed, quoted } from '../../model/wording';
import { NetlistBuilder } from '../netlist/builder';
import { inferPorts } from './inferred-ports';
import type { Model, Statement } from './models';
import type { SearchedFiles } from './search';
import { addStatement } from './statements';
import { type YosysCell, yosysCell } from './yosys-cells';

const MAX_GATES = 500_000;
const MAX_DEPTH = 100;

export interface FlatModel {
  readonly builder: NetlistBuilder;
  /** Absent if the model has a fault, or no logic of its own. */
  readonly circuit?: Circuit;
  /** Instances that are only approximated by their gates. */
  readonly approximated: ReadonlySet<Span>;
  /** The places in the model's don't cares that name its nets. */
  readonly dontCares?: NetlistBuilder;
}

/** Flattens each model once, with the models that it uses copied in. */
export class Hierarchy {
  readonly instantiated = new Set<Model>();
  private readonly byName: Map<string | undefined, Model>;
  private readonly flat = new Map<Model, FlatModel>();
  private readonly underWay = new Set<Model>();
  private gateCount = 0;

  constructor(
    models: readonly Model[],
    private readonly searched: SearchedFiles,
    private readonly defaultName: string,
    private readonly budget: Budget,
  ) {
    this.byName = new Map(
      [...models, ...searched.models.keys()].toReversed().map((model) => [model.name?.text, model]),
    );
  }

  flatten(model: Model): FlatModel {
    return getOrAdd(this.flat, model, () => {
      const builder = new NetlistBuilder();
      const approximated = new Set<Span>();
      for (const statement of model.statements) addStatement(builder, statement);
      const instances = model.statements.filter(({ kind }) => kind === 'instance');
      const names = new NameMaker(
        instances.length > 0
          ? model.statements.flatMap(({ words }) => words.map(({ text }) => text.slice(text.indexOf('=') + 1)))
          : [],
      );
      this.underWay.add(model);
      for (const statement of instances) this.instantiate(builder, statement, names, approximated);
      this.underWay.delete(model);
      const hasLogic = builder.gates.length + builder.latches.length + instances.length > 0;
      if (!hasLogic && !isBareWiring(model)) return { builder, approximated };
      inferPorts(builder, model);
      builder.checkDrivers();
      const dontCares = model.dontCares && readDontCares(builder, model.dontCares);
      const gates = dontCares && sortGates(dontCares.gates).sorted;
      return {
        builder,
        approximated,
        dontCares,
        circuit: builder.finish(model.name?.text ?? this.defaultName, model.head, gates),
      };
    });
  }

  private whyUnknown(name: string, file: string | undefined): string {
    if (file !== undefined) return `the model ${quoted(name)} in ${quoted(file)} has errors or unknown logic`;
    const { missing } = this.searched;
    const unread = missing.length > 0 ? `, and ${listed(missing.map(quoted))} cannot be read` : '';
    return `the logic of ${quoted(name)} is not in this file${unread}`;
  }

  private instantiate(builder: NetlistBuilder, statement: Statement, names: NameMaker, approximated: Set<Span>): void {
    this.budget.check();
    const span = spanOf(statement);
    const [, name, ...fields] = statement.words;
    const pins = fields.map((field): [string, Word] => {
      const sign = field.text.indexOf('=');
      return [
        field.text.slice(0, Math.max(sign, 0)),
        { text: field.text.slice(sign + 1), start: field.start + sign + 1, end: field.end },
      ];
    });
    const giveUp = (code: 'syntax-error' | 'not-analysed', message: string, place: Span = name): void =>
      builder.giveUp(
        { code, message, span: spanOf(place) },
        pins.map(([, net]) => net),
      );
    const model = statement.directive === '.subckt' ? this.byName.get(name.text) : undefined;
    if (model && this.underWay.has(model))
      return giveUp('syntax-error', `The model ${quoted(name.text)} includes itself.`);
    if (this.underWay.size > MAX_DEPTH)
      return giveUp('not-analysed', `This circuit is not analysed: its models are nested more than ${MAX_DEPTH} deep.`);
    if (model) this.instantiated.add(model);
    const inner = model && this.flatten(model);
    const cell: (YosysCell & { inputs?: readonly string[] }) | undefined = inner?.circuit ?? yosysCell(name.text);
    if (!cell) {
      // One note is enough for a netlist that is mapped to a library, and a faulty model has its own.
      const file = model && this.searched.models.get(model);
      if (builder.isFaulty || (inner?.builder.isFaulty && file === undefined))
        return builder.markPossiblyDriven(pins.map(([, net]) => net));
      return giveUp('not-analysed', `This circuit is not analysed: ${this.whyUnknown(name.text, file)}.`);
    }
    const stray = pins.findIndex(
      ([pin, net]) =>
        pin === '' || net.text === '' || (cell.inputs && !cell.inputs.includes(pin) && !cell.outputs.includes(pin)),
    );
    if (stray >= 0)
      return giveUp('syntax-error', `A connection is a port of ${quoted(name.text)}, '=' and a net.`, fields[stray]);
    const open = cell.inputs?.find((pin) => !pins.some(([connected]) => connected === pin));
    if (open !== undefined)
      return giveUp('syntax-error', `The input ${quoted(open)} of ${quoted(name.text)} is not connected.`);
    this.gateCount += cell.gates.length + cell.latches.length;
    if (this.gateCount > MAX_GATES)
      return giveUp('not-analysed', `This circuit is not analysed: it has more than ${figure(MAX_GATES)} gates.`);

    const isLatched = (pin: string): boolean => cell.latches.some(({ output }) => output === pin);
    const isOutput = (pin: string): boolean => cell.outputs.includes(pin) && !cell.inputs?.includes(pin);
    const nets = new Map(
      pins.map(([pin, net]) => [
        pin,
        isOutput(pin) ? builder.drive(net, isLatched(pin) ? 'latch' : 'gate') : builder.use(net),
      ]),
    );
    const prefix = names.make(name.text);
    const netOf = (net: string): string => getOrAdd(nets, net, () => names.make(`${prefix}/${net}`));
    for (const gate of cell.gates)
      builder.gates.push({ ...gate, output: netOf(gate.output), inputs: gate.inputs.map(netOf), span });
    for (const { input, output, initial, clock } of cell.latches) {
      builder.latches.push({
        input: netOf(input),
        output: netOf(output),
        initial,
        clock: clock && { ...clock, net: clock.net && netOf(clock.net) },
        span,
      });
    }
    if (cell.isApproximate || inner?.approximated.size) approximated.add(span);
  }
}

/** Whether a model without logic is still a circuit. A black box, a table and stray directives above `.model` are not. */
function isBareWiring({ name, statements }: Model): boolean {
  if (statements.some(({ directive }) => directive === '.blackbox' || directive === '.start_kiss')) return false;
  return name !== undefined || statements.some(({ kind }) => kind === 'nets');
}

/** The network after `.exdc`, which reads the model's inputs and latches whether or not it declares them again. */
function readDontCares(model: NetlistBuilder, statements: readonly Statement[]): NetlistBuilder {
  const builder = new NetlistBuilder();
  const sources = new Set(sourcesOf(model));
  for (const statement of statements) {
    if (statement.kind === 'nets') for (const net of statement.words.slice(1)) builder.use(net);
    else addStatement(builder, statement);
  }
  const read = new Set(builder.gates.flatMap(({ inputs }) => inputs));
  builder.checkDrivers((net) => sources.has(net) || !read.has(net));
  builder.finish('', statements.at(0) ?? { start: 0, end: 0 });
  for (const problem of builder.problems) {
    if (problem.code === 'ignored-text') model.problems.push(problem);
    else model.fault(problem);
  }
  return builder;
}
