import { type EdgeKind, type Term, twoValued } from '../../../rtl/term';
import type { Terms } from '../../../rtl/terms';

/** Reads `clk'event and clk = '1'` as a rising edge, in either order and even with another condition before it. */
export function andWithEdges(terms: Terms, a: Term, b: Term): Term {
  return (a.hasEdge || b.hasEdge ? (asEdge(terms, a, b) ?? asEdge(terms, b, a)) : undefined) ?? terms.and(a, b);
}

function asEdge(terms: Terms, event: Term, level: Term): Term | undefined {
  if (event.operator === 'and' && event.args[1].operator === 'edge') {
    const edge = asEdge(terms, event.args[1], level);
    return edge && terms.and(event.args[0], edge);
  }
  if (event.operator !== 'edge' || event.name !== ('change' satisfies EdgeKind)) return undefined;
  const [clock] = event.args;
  if (twoValued(level) === clock) return terms.edge('rising', clock);
  return twoValued(level) === terms.not(clock) ? terms.edge('falling', clock) : undefined;
}
