import { NotUnderstood } from '../../../rtl/execution';
import { type Type, UNKNOWN } from '../../../rtl/types';
import { SideEffect } from './side-effects';

/** Computes a value on first use. One that is defined by itself, or is not understood, is the fallback. */
export function deferred<T extends object>(compute: () => T, fallback: () => T, isInCall = false): () => T {
  let known: T | undefined;
  let started = false;
  return () => {
    if (known) return known;
    if (started) return fallback();
    started = true;
    try {
      return (known = compute());
    } catch (error) {
      if (error instanceof NotUnderstood && !(isInCall && error instanceof SideEffect)) return (known = fallback());
      throw error;
    } finally {
      started = false;
    }
  };
}

export function deferredType(compute: () => Type): () => Type {
  return deferred(compute, () => UNKNOWN);
}
