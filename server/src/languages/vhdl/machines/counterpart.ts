import { FALSE, not } from '../../../logic/bdd/manager';
import { range, unique } from '../../../logic/collections';
import type { Machine } from '../../../model/machine';
import { arcsFrom, type Observable, outputsOf } from './behaviour';
import { Blaster } from './blaster';
import { observablesOf } from './interface';
import { findControl } from './resets';
import { stateSources, subjectSpan } from './state-sources';
import type { Subject } from './subject';

/**
 * A subject before and after a rewrite, as two machines over the same variables with the same outputs. These are all
 * observables that depend on the subject or whose term has changed; the others are the same by their digests. Resets
 * and clock edges stay inputs, so they are compared too.
 */
export function comparable(
  before: Subject,
  after: Subject,
  blaster: Blaster,
  isStateRegister: boolean,
): [Machine, Machine] {
  const { bdd, variables } = blaster;
  const sides = [before, after].map((subject, side) => ({
    subject,
    blaster: side === 0 ? blaster : new Blaster(variables, subject.netlist.run.terms),
    observables: new Map(observablesOf(subject).map((observable) => [observable.name, observable])),
  }));
  const names = unique(sides.flatMap(({ observables }) => [...observables.keys()])).filter((name) => {
    const [old, current] = sides.map(({ observables }) => observables.get(name)?.value);
    return !old || old.digest !== current?.digest || before.dependsOnIt(old);
  });
  // A register whose only assignments were dropped holds its value for ever, and an assertion that was dropped is silent.
  const standIn = (name: string): Observable[] => {
    const cell = sides[0].observables.get(name)?.cell;
    return cell && before.netlist.registers.has(cell)
      ? [{ name, cell, value: after.netlist.run.terms.cell(cell) }]
      : [];
  };
  const outputs = sides.map((side) =>
    outputsOf(
      side.subject,
      side.blaster,
      names.flatMap((name) => side.observables.get(name) ?? standIn(name)),
    ),
  );
  const keys = unique(outputs.flatMap((found) => [...found.keys()]));
  const arcs = sides.map((side) =>
    side.subject.values.map((_, state) => arcsFrom(side.subject, side.blaster, state, subjectSpan(side.subject))),
  );
  const inputs = range(2 * variables.all.length).map(String);
  const [first, second] = sides.map(({ subject, blaster: own }, side): Machine => {
    const states = stateSources(subject).map((described, state) => {
      const on = keys.map((key) => outputs[side].get(key)?.functions[state] ?? FALSE);
      return { ...described, arcs: arcs[side][state], on, off: on.map(not), uncertain: false };
    });
    const starts = isStateRegister ? findControl(subject, own, arcs[side]).starts : range(states.length);
    return {
      name: subject.cell.name,
      span: subjectSpan(subject),
      bdd,
      inputs,
      outputs: keys,
      namedPorts: false,
      states,
      starts,
    };
  });
  return [first, second];
}
