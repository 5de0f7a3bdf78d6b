import { readPlaTable } from '../../languages/pla/table';
import { Refusal } from '../../model/refusal';
import { circuitSize } from '../../synthesis/circuit-size';
import { Relation } from '../../synthesis/relation';
import { checkedBlif } from '../rewrite/circuit-rewrite';
import type { Inspection } from '../document/inspection';

/** Checked BLIF for a PLA whose rows are read as the outputs that are allowed. */
export function logicForRelation(inspection: Inspection): { text: string; literals: number } {
  const { file, budget } = inspection;
  const ports = inspection.circuits.at(0)?.circuit;
  if (!ports?.isSpecification) throw new Refusal(`${file.path} is not a PLA table.`);
  const relation = new Relation(ports, readPlaTable(file.text, budget).rows, budget);
  const circuit = relation.circuit();
  return {
    text: checkedBlif(inspection, circuit, (after) => relation.isMetBy(after)),
    literals: circuitSize(circuit).literals,
  };
}
