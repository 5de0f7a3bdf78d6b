import type { Signal } from './signal';
import { containing, isView, subterms, type Term, valueLeaves } from './term';
import type { Terms } from './terms';

/**
 * The next value of a register that takes it from a lagging signal, such as `next_state <= RUN after 1 ns`, with that
 * signal's logic in its place. The signal holds what its logic gave at some earlier moment, in a state that was reached
 * then, so no state is missed. That needs the register to take the signal whatever its own value is, and the inputs
 * that both read to be taken as unrelated, since they were read at different moments.
 */
export function withLateValues(
  terms: Terms,
  register: Signal,
  next: Term,
  laggingValue: (signal: Signal) => Term | undefined,
): Term {
  const readsRegister = containing(({ signal }) => signal === register);
  const lateLeaves = valueLeaves(next).filter(({ signal }) => {
    const value = signal && signal !== register && laggingValue(signal);
    return value && readsRegister(value);
  });
  if (lateLeaves.length !== 1) return next;
  const [late] = lateLeaves;
  const readHere = new Set(
    [...subterms([next])].filter(({ signal }) => signal && signal !== register && signal !== late.signal),
  );
  const earlier = terms.rewriter((term) =>
    readHere.has(term) ? terms.unknown('earlier', term.type, [term]) : undefined,
  );
  return terms.rewriter((term, rewrite) => {
    if (term === late) return earlier((late.signal && laggingValue(late.signal)) ?? late);
    if (isView(term)) return undefined;
    if (term.operator !== 'ite' || readsRegister(term.args[0])) return term;
    return terms.ite(term.args[0], rewrite(term.args[1]), rewrite(term.args[2]));
  })(next);
}
