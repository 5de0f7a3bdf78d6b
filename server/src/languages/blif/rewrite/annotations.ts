import type { Gate, Latch } from '../../../model/circuit';
import type { Span } from '../../../model/text';
import type { Model, Statement } from '../models';
import { isConstant } from '../write';

const ANNOTATIONS = new Set(['.cname', '.attr', '.param']);

/** Whether Yosys reads a gate as a cell. It takes a constant for a plain connection, which can have no name. */
function isCell(part: Gate | Latch, kind: Statement['kind']): boolean {
  return 'input' in part ? kind === 'latch' : kind === 'names' && !isConstant(part);
}

/**
 * Yosys's `.cname`, `.attr` and `.param` describe the statement above them. They stay only where that gives way to one
 * of its own kind; left behind, they would describe a neighbour.
 */
export function obsoleteAnnotations({
  statements,
}: Model): (statement: Span, successors: readonly (Gate | Latch)[]) => Span[] {
  const owners = new Map<number, { kind: Statement['kind']; annotations: Span[] }>();
  let annotations: Span[] = [];
  for (const statement of statements) {
    if (ANNOTATIONS.has(statement.directive)) annotations.push(statement);
    else owners.set(statement.start, { kind: statement.kind, annotations: (annotations = []) });
  }
  return (statement, successors) => {
    const owner = owners.get(statement.start);
    return !owner || (successors.length === 1 && isCell(successors[0], owner.kind)) ? [] : owner.annotations;
  };
}
