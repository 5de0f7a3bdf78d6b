/** Which variables and outputs a machine shows, and in which order. */
import { type Bdd, not } from '../../../logic/bdd/manager';
import { support } from '../../../logic/bdd/measure';
import { unique } from '../../../logic/collections';
import { type Cell, subterms } from '../semantics/term';
import { widthOf } from '../semantics/types';
import { type Observable, type Output, outputsOf } from './behaviour';
import type { Blaster } from './blaster';
import { isResetName } from './reset-names';
import type { Subject } from './subject';
import type { Variables } from './variables';

const MOST_UNUSED_BITS = 64;

export function observablesOf({ netlist, cell }: Subject): Observable[] {
  const others = [...netlist.observables].flatMap(([name, observable]) =>
    observable.cell === cell ? [] : { name, ...observable },
  );
  const isOutput = netlist.ports.includes(cell) && netlist.registers.has(cell);
  return isOutput ? [...others, { name: cell.key, cell, value: netlist.run.terms.cell(cell) }] : others;
}

/** Appends a number to each name that was used before. */
export function distinctNames(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return counts.get(name) === 1 ? name : `${name}#${counts.get(name)}`;
  });
}

/** Where an output is 1 and where it is 0. Where it is a metavalue such as '-' or 'Z', it is neither. */
export function specified({ bdd, metavalues }: Variables, f: Bdd): { on: Bdd; off: Bdd } {
  const open = bdd.variableSet(metavalues);
  return { on: bdd.forAll(f, open), off: bdd.forAll(not(f), open) };
}

/**
 * The machine's outputs are those that differ between states, and its inputs are what they and the guards read. An
 * architecture that is nothing but the machine shows all its ports, so that it can be set beside a table.
 */
export function chooseInterface(
  subject: Subject,
  blaster: Blaster,
  dependent: readonly Output[],
  guards: readonly Bdd[],
  running: Bdd,
): { inputs: number[]; outputs: Output[] } {
  const { bdd, variables } = blaster;
  const { ports, run } = subject.netlist;
  const whileRunning = (output: Output): Output => ({
    ...output,
    functions: output.functions.map((f) => bdd.constrain(f, running)),
  });
  const readBy = (outputs: readonly Output[]): number[] => {
    const functions = outputs
      .flatMap((output) => output.functions)
      .flatMap((f) => Object.values(specified(variables, f)));
    return support(bdd, [...guards, ...functions]);
  };
  const place = (cell: Cell | undefined): number => (cell && ports.includes(cell) ? ports.indexOf(cell) : ports.length);
  const isPort = (cell: Cell | undefined, mode?: string): boolean =>
    place(cell) < ports.length && (!mode || cell?.origin?.declaration.mode === mode);

  let outputs = dependent.map(whileRunning);
  const observables = observablesOf(subject).filter(({ name }) => !name.startsWith('clock '));
  const isWhole =
    observables.every(({ cell }) => isPort(cell)) &&
    readBy(outputs).every((variable) => isPort(variables.at(variable).cell));
  const unused: number[] = [];
  if (isWhole) {
    const independent = observables.filter(({ value }) => !subject.dependsOnIt(value));
    outputs.push(...[...outputsOf(subject, blaster, independent).values()].map(whileRunning));
    const control = new Set(
      support(bdd, [running]).flatMap((variable) =>
        [...subterms([variables.at(variable).term])].map(({ cell }) => cell),
      ),
    );
    const data = ports.filter(
      (cell) =>
        isPort(cell, 'in') &&
        widthOf(cell.type) <= MOST_UNUSED_BITS &&
        !control.has(cell) &&
        !isResetName(cell.name) &&
        cell !== subject.cell,
    );
    unused.push(...data.flatMap((cell) => blaster.freeBits(run.terms.cell(cell))).map((bit) => bdd.topVariable(bit)));
  } else outputs = outputs.filter(({ functions }) => unique(functions).length > 1);

  const position = (variable: number): number => {
    const { term, bit, cell } = variables.at(variable);
    return isPort(cell) ? (bit === undefined ? term.value : -bit) : variable;
  };
  const names = observables.map(({ name }) => name);
  return {
    inputs: unique([...readBy(outputs), ...unused]).sort(
      (a, b) => place(variables.at(a).cell) - place(variables.at(b).cell) || position(a) - position(b),
    ),
    outputs: outputs.sort(
      (a, b) =>
        place(a.observable.cell) - place(b.observable.cell) ||
        names.indexOf(a.observable.name) - names.indexOf(b.observable.name) ||
        a.rank - b.rank,
    ),
  };
}
