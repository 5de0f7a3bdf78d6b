import { type Bdd, type BddManager, FALSE, not, TRUE } from '../../logic/bdd/manager';
import { getOrAdd } from '../../logic/collections';

/**
 * The values that some functions take together on a set, with one variable for each function (Lin and Newton, section
 * 6.2). Cofactoring by the set turns the image into a range, and the range splits on the first function's value.
 */
export function imageByRange(bdd: BddManager, functions: readonly Bdd[], variables: readonly number[], set: Bdd): Bdd {
  const known = new Map<string, Bdd>();
  const where = (rest: readonly Bdd[], condition: Bdd): Bdd => {
    if (condition === FALSE) return FALSE;
    if (rest.length === 0) return TRUE;
    const [first, ...others] = rest.map((f) => bdd.constrain(f, condition));
    return getOrAdd(known, `${first},${others.join()}`, () => {
      bdd.budget.check();
      const variable = bdd.variable(variables[variables.length - rest.length]);
      return bdd.ite(variable, where(others, first), where(others, not(first)));
    });
  };
  return where(functions, set);
}
