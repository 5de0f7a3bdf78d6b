import { type Bdd, type BddManager, FALSE, not, TRUE } from '../../logic/bdd/manager';
import { getOrAdd } from '../../logic/collections';

/**
 * The values that some functions take together on a set (Lin and Newton, section 6.2). Cofactoring by the set turns the
 * image into a range, and the range splits on the first function's value. The result is built in `target`, which may be
 * `bdd` itself, with one of `variables` for each function; by default they are the first ones.
 */
export function imageByRange(
  bdd: BddManager,
  functions: readonly Bdd[],
  set: Bdd,
  target: BddManager,
  variables: readonly number[] = [...functions.keys()],
): Bdd {
  const known = new Map<string, Bdd>();
  const where = (rest: readonly Bdd[], condition: Bdd): Bdd => {
    if (condition === FALSE) return FALSE;
    if (rest.length === 0) return TRUE;
    const [first, ...others] = rest.map((f) => bdd.constrain(f, condition));
    return getOrAdd(known, `${first},${others.join()}`, () => {
      bdd.budget.check();
      const variable = target.variable(variables[variables.length - rest.length]);
      return target.ite(variable, where(others, first), where(others, not(first)));
    });
  };
  return where(functions, set);
}
