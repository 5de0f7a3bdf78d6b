/** Which variables and outputs a machine shows, and in which order. */
import { type Bdd, not } from '../../logic/bdd/manager';
import { support } from '../../logic/bdd/measure';
import { unique } from '../../logic/collections';
import { NameMaker } from '../../model/name-maker';
import type { Blaster } from '../blaster';
import type { Observable } from '../module';
import type { Signal } from '../signal';
import { subterms } from '../term';
import { widthOf } from '../types';
import type { Variables } from '../variables';
import { type Output, outputsOf } from './behaviour';
import { isResetName } from './reset-names';
import type { StateVariable } from './state-variable';

const MAX_UNUSED_BITS = 64;

export function observablesOf({ module, signal }: StateVariable): Observable[] {
  const others = [...module.observables.values()].filter((observable) => observable.signal !== signal);
  const isOutput = module.ports.includes(signal) && module.registers.has(signal);
  return isOutput
    ? [...others, { kind: 'signal', name: signal.key, signal, value: module.terms.signal(signal) }]
    : others;
}

/** Whether a module has no register or instance beside a state variable, so that it may be nothing but that machine. */
export function showsOnlyPorts(stateVariable: StateVariable): boolean {
  const { ports } = stateVariable.module;
  return observablesOf(stateVariable).every(
    ({ kind, signal }) => kind === 'clock' || (signal && ports.includes(signal)),
  );
}

/** Appends a number to each name that was used before. */
export function distinctNames(names: readonly string[]): string[] {
  const maker = NameMaker.forLabels();
  return names.map((name) => maker.make(name));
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
  stateVariable: StateVariable,
  blaster: Blaster,
  dependent: readonly Output[],
  guards: readonly Bdd[],
  running: Bdd,
): { inputs: number[]; outputs: Output[] } {
  const { bdd, variables } = blaster;
  const { ports, terms } = stateVariable.module;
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
  const place = (signal: Signal | undefined): number =>
    signal && ports.includes(signal) ? ports.indexOf(signal) : ports.length;
  const isPort = (signal: Signal | undefined, mode?: 'in'): boolean =>
    place(signal) < ports.length && (!mode || signal?.direction === mode);

  let outputs = dependent.map(whileRunning);
  const observables = observablesOf(stateVariable).filter(({ kind }) => kind !== 'clock');
  const isWhole =
    showsOnlyPorts(stateVariable) && readBy(outputs).every((variable) => isPort(variables.at(variable).signal));
  const unused: number[] = [];
  if (isWhole) {
    const independent = observables.filter(({ value }) => !stateVariable.dependsOnIt(value));
    outputs.push(...[...outputsOf(stateVariable, blaster, independent).values()].map(whileRunning));
    const control = new Set(
      support(bdd, [running]).flatMap((variable) =>
        [...subterms([variables.at(variable).term])].map(({ signal }) => signal),
      ),
    );
    const data = ports.filter(
      (signal) =>
        isPort(signal, 'in') &&
        widthOf(signal.type) <= MAX_UNUSED_BITS &&
        !control.has(signal) &&
        !isResetName(signal.name) &&
        signal !== stateVariable.signal,
    );
    unused.push(...data.flatMap((signal) => blaster.freeBits(terms.signal(signal))).map((bit) => bdd.topVariable(bit)));
  } else outputs = outputs.filter(({ functions }) => unique(functions).length > 1);

  const position = (variable: number): number => {
    const { term, bit, signal } = variables.at(variable);
    return isPort(signal) ? (bit === undefined ? term.value : -bit) : variable;
  };
  const names = observables.map(({ name }) => name);
  return {
    inputs: unique([...readBy(outputs), ...unused]).sort(
      (a, b) => place(variables.at(a).signal) - place(variables.at(b).signal) || position(a) - position(b),
    ),
    outputs: outputs.sort(
      (a, b) =>
        place(a.observable.signal) - place(b.observable.signal) ||
        names.indexOf(a.observable.name) - names.indexOf(b.observable.name) ||
        a.rank - b.rank,
    ),
  };
}
