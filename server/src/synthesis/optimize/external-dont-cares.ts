import { caredSinks, type CareSets, netOfVariable } from '../../analysis/circuit/care-sets';
import { not } from '../../logic/bdd/manager';
import { groupBy } from '../../logic/collections';
import { type Circuit, netsOf } from '../../model/circuit';
import { gatesFor } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';

/** The circuit with logic that says when each of its outputs and next-state nets does not matter. */
export function withExternalDontCares(circuit: Circuit, care: CareSets): Circuit {
  const { bdd } = care.space;
  const names = new NameMaker(netsOf(circuit));
  const driven = new Set(circuit.gates.map(({ output }) => output));
  const sinks = groupBy(
    caredSinks(circuit, care).filter(({ net }) => driven.has(net)),
    ({ net }) => net,
  );
  const dontCares = [...sinks].flatMap(([net, uses]) => {
    const open = not(bdd.any(uses.map((use) => use.care)));
    return gatesFor(bdd, open, open, net, (variable) => netOfVariable(circuit, variable), names);
  });
  return { ...circuit, dontCares };
}
