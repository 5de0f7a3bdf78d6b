import { createContext, Script } from 'node:vm';
import { BudgetExceeded } from '../logic/budget';
import { lazy } from '../logic/collections';

/** Work that polls its budget gets this long past it to say what it has found. */
const OVERTIME_MS = 700;
const LONGEST_TIMEOUT_MS = 2 ** 32 - 1;

/** Making a context takes a millisecond, so one serves for all work. */
const runner = lazy(() => ({ context: createContext({}), script: new Script('work()') }));

/**
 * Backs a budget where it is not polled, as in Ohm, Graphviz or a regular expression: V8 ends the work from another
 * thread, and this throws as the budget would have. No `finally` of the work runs then, so it must write no file.
 */
export function withHardStop<T>(seconds: number, work: () => T): T {
  const timeout = Math.min(Math.ceil(seconds * 1000 + OVERTIME_MS), LONGEST_TIMEOUT_MS);
  const { context, script } = runner();
  context.work = work;
  try {
    return script.runInContext(context, { timeout, displayErrors: false }) as T;
  } catch (error) {
    const wasStopped = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw wasStopped ? new BudgetExceeded('time') : error;
  }
}
