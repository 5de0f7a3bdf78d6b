import { planReduction, type Reduction } from '../../synthesis/reduce';
import { checkedRewrite } from './checked-rewrite';
import type { InspectedMachine, Inspection } from '../document/inspection';

/** The checked text of the file after some savings in one of its machines. */
export function applyReduction(inspection: Inspection, target: InspectedMachine, reduction: Reduction): string {
  return checkedRewrite(inspection, target, planReduction(target, reduction, inspection.budget));
}
