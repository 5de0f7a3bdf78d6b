import { type Cell, containing, isView, subterms, type Term, valueLeaves } from './term';
import type { Terms } from './terms';

/**
 * The next value of a register that takes it from a lagging signal, such as `next_state <= RUN after 1 ns`, with that
 * signal's logic in its place. The signal holds what its logic gave at some earlier moment, in a state that was reached
 * then, so no state is missed. That needs the register to take the signal whatever its own value is, and the inputs
 * that both read to be taken as unrelated, since they were read at different moments.
 */
export function withLateValues(
  terms: Terms,
  register: Cell,
  next: Term,
  laggingValue: (cell: Cell) => Term | undefined,
): Term {
  const readsRegister = containing(({ cell }) => cell === register);
  const lateLeaves = valueLeaves(next).filter(({ cell }) => {
    const value = cell && cell !== register && laggingValue(cell);
    return value && readsRegister(value);
  });
  if (lateLeaves.length !== 1) return next;
  const [signal] = lateLeaves;
  const readHere = new Set(
    [...subterms([next])].filter(({ cell }) => cell && cell !== register && cell !== signal.cell),
  );
  const earlier = terms.rewriter((term) =>
    readHere.has(term) ? terms.opaque('earlier', term.type, [term]) : undefined,
  );
  return terms.rewriter((term, rewrite) => {
    if (term === signal) return earlier((signal.cell && laggingValue(signal.cell)) ?? signal);
    if (isView(term)) return undefined;
    if (term.operator !== 'ite' || readsRegister(term.args[0])) return term;
    return terms.ite(term.args[0], rewrite(term.args[1]), rewrite(term.args[2]));
  })(next);
}
