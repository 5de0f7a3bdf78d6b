import type { Literal } from '../../logic/aig';
import { minBy, unique } from '../../logic/collections';
import { factoredLiterals, type Sop } from '../../logic/cover/factor';
import { type Circuit, type Gate, netsOf, sortGates, sourcesOf } from '../../model/circuit';
import { NameMaker } from '../../model/name-maker';
import type { NamedGraph } from './network';

const MAX_CUBES = 24;

/** A node as a sum of products over the nodes that have gates, in both phases where they are short. */
interface Form {
  readonly phases: readonly [Sop | undefined, Sop | undefined];
  readonly literals: number;
}

function wire(node: number): Form {
  return { phases: [[[2 * node]], [[2 * node + 1]]], literals: 1 };
}

/** The AND of two literals, in the phases that factor into no more literals than its parts have. */
function conjunction(a: Form, left: Literal, b: Form, right: Literal): Form {
  const [first, second] = [a.phases[left & 1], b.phases[right & 1]];
  const [notFirst, notSecond] = [a.phases[~left & 1], b.phases[~right & 1]];
  const product =
    first &&
    second &&
    first
      .flatMap((x) => second.map((y) => unique([...x, ...y]).sort((p, q) => p - q)))
      .filter((cube) => !cube.some((literal) => cube.includes(literal ^ 1)));
  const literals = a.literals + b.literals;
  const short = (sop: Sop | undefined): Sop | undefined =>
    sop && sop.length <= MAX_CUBES && factoredLiterals(sop) <= literals ? sop : undefined;
  return { phases: [short(product), short(notFirst && notSecond && [...notFirst, ...notSecond])], literals };
}

/** Gives each node that is read once to the gate of its reader, as far as that stays short. */
function gateForms({ aig, sinks }: NamedGraph): Map<number, Form> {
  const nodes = aig.cone(sinks).filter((node) => aig.isAnd(node));
  const readers = new Int32Array(aig.size);
  for (const literal of [...sinks, ...sinks, ...nodes.flatMap((node) => [aig.left[node], aig.right[node]])])
    readers[literal >> 1]++;
  const forms = new Map<number, Form>();
  for (const node of nodes) {
    const [left, right] = [aig.left[node], aig.right[node]];
    const formOf = (literal: Literal, taken: readonly Literal[]): Form =>
      (taken.includes(literal) && forms.get(literal >> 1)) || wire(literal >> 1);
    for (const wanted of [[left, right], [left], [right], []]) {
      const taken = wanted.filter((literal) => readers[literal >> 1] === 1);
      const form = conjunction(formOf(left, taken), left, formOf(right, taken), right);
      if (!form.phases.some(Boolean)) continue;
      for (const literal of taken) forms.delete(literal >> 1);
      forms.set(node, form);
      break;
    }
  }
  return forms;
}

/** The gates of a graph. A net that survives keeps its name, and a gate that is as it was stays the same object. */
export function gatesFromGraph(circuit: Circuit, sinkNets: readonly string[], graph: NamedGraph): Gate[] {
  const forms = gateForms(graph);
  const sources = sourcesOf(circuit);
  const nets = new Map(sources.map((name, index) => [index + 1, { name, phase: 0 }]));
  const sinks = new Map(sinkNets.map((net, index) => [net, graph.sinks[index]]));
  for (const [name, literal] of [...sinks, ...[...graph.names].filter(([net]) => !sinks.has(net))]) {
    if (forms.has(literal >> 1) && !nets.has(literal >> 1)) nets.set(literal >> 1, { name, phase: literal & 1 });
  }
  const names = new NameMaker([...netsOf(circuit), ...(circuit.dontCares ?? []).map(({ output }) => output)]);
  for (const node of forms.keys()) if (!nets.has(node)) nets.set(node, { name: names.make(`n${node}`), phase: 0 });

  const gateFor = (output: string, sop: Sop, inverted: boolean): Gate => {
    const nodes = unique(sop.flat().map((literal) => literal >> 1));
    const bit = (cube: readonly Literal[], node: number): string => {
      const literal = cube.find((candidate) => candidate >> 1 === node);
      return literal === undefined ? '-' : `${1 ^ (literal & 1) ^ (nets.get(node)?.phase ?? 0)}`;
    };
    return {
      output,
      inputs: nodes.map((node) => nets.get(node)?.name ?? ''),
      cubes: sop.map((cube) => nodes.map((node) => bit(cube, node)).join('')),
      inverted,
    };
  };
  const gates = [...nets].flatMap(([node, { name, phase }]) => {
    const ways = forms.get(node)?.phases.flatMap((sop, own) => (sop ? gateFor(name, sop, own !== phase) : []));
    return ways ? minBy(ways, ({ cubes, inverted }) => cubes.length + Number(inverted) / 2) : [];
  });
  for (const [net, literal] of sinks) {
    if (nets.get(literal >> 1)?.name !== net)
      gates.push(gateFor(net, literal > 1 ? [[literal]] : literal === 1 ? [[]] : [], false));
  }
  const unchanged = new Map(circuit.gates.map((gate) => [keyOf(gate), gate]));
  return sortGates(gates.map((gate) => unchanged.get(keyOf(gate)) ?? gate)).sorted;
}

function keyOf({ output, inputs, cubes, inverted }: Gate): string {
  const products = cubes.map((cube) =>
    inputs
      .flatMap((net, input) => (cube[input] === '-' ? [] : cube[input] + net))
      .sort()
      .join(' '),
  );
  return JSON.stringify([output, inputs.toSorted(), inverted, products.sort()]);
}
