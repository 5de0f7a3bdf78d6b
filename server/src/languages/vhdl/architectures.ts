import { FALSE } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import type { ReadContext } from '../language';
import { Blaster } from '../../rtl/blaster';
import { Variables } from '../../rtl/variables';
import { elaborate } from './semantics/elaborate';
import { Execution } from '../../rtl/execution';
import { buildModule, type Module } from '../../rtl/module';
import { Packages } from './semantics/packages';
import type { Term } from '../../rtl/term';
import { Terms } from '../../rtl/terms';
import type { Unit, VhdlFile } from './syntax/ast';

/** Executes one architecture symbolically. */
export function moduleOf(file: VhdlFile, unit: Unit, { budget, library }: ReadContext): Module {
  const terms = new Terms(budget);
  const run = new Execution(terms, new Packages(file, library, budget), { file, unit }, budget);
  const canHold = (condition: Term): boolean => {
    if (condition.isConstant) return condition.value === 1;
    return withinBudget(() => new Blaster(new Variables(budget), terms).bit(condition)) !== FALSE;
  };
  return buildModule(run, elaborate(run), canHold);
}
