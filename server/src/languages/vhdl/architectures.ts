import { FALSE } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import type { ReadContext } from '../language';
import { Blaster } from './machines/blaster';
import { Variables } from './machines/variables';
import { elaborate } from './semantics/elaborate';
import { Execution } from './semantics/execution';
import { buildModule, type Module } from './semantics/netlist';
import { Packages } from './semantics/packages';
import type { Term } from './semantics/term';
import { Terms } from './semantics/terms';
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
