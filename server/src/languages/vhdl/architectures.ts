import { FALSE } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import type { ReadContext } from '../language';
import { Blaster } from './machines/blaster';
import { Variables } from './machines/variables';
import { elaborate } from './semantics/elaborate';
import { Execution } from './semantics/execution';
import { buildNetlist, type Netlist } from './semantics/netlist';
import { Packages } from './semantics/packages';
import type { Term } from './semantics/term';
import { Terms } from './semantics/terms';
import type { Unit, VhdlFile } from './syntax/ast';

/** Executes one architecture symbolically. */
export function netlistOf(file: VhdlFile, unit: Unit, { budget, library }: ReadContext): Netlist {
  const terms = new Terms(budget);
  const run = new Execution(terms, new Packages(file, library, budget), { file, unit }, budget);
  const canHold = (condition: Term): boolean => {
    if (condition.isConstant) return condition.value === 1;
    return withinBudget(() => new Blaster(new Variables(budget), terms).bit(condition)) !== FALSE;
  };
  return buildNetlist(run, elaborate(run), canHold);
}
