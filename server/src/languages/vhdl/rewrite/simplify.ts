/** Rewrites expressions once some states can no longer occur, leaving no `true` or `false` that logic could absorb. */
import { isDropped } from '../../../model/machine';
import type { Span } from '../../../model/text';
import { boundsOf, indexAt, isSameEnumeration } from '../../../rtl/types';
import type { Association, Expression, ExpressionOf } from '../syntax/ast';
import { subexpressions } from '../syntax/walk';
import { bare } from './accounting';
import type { Rewriting } from './context';

const GATES: Record<string, ((a: boolean, b: boolean) => boolean) | undefined> = {
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  nand: (a, b) => !(a && b),
  nor: (a, b) => !(a || b),
  xor: (a, b) => a !== b,
  xnor: (a, b) => a === b,
};

export class Simplifier {
  constructor(
    private readonly rewriting: Rewriting,
    /** The dropped state that a name or a literal is. */
    readonly stateAt: (span: Span) => number | undefined,
    /** What is written in the place of a dropped state that is used as a value. */
    private readonly substitute: (state: number) => string,
  ) {}

  namesDropped(expression: Expression): boolean {
    return this.stateAt(bare(expression)) !== undefined;
  }

  /** The value that a condition has once no dropped state can occur, if that settles it. */
  truth(expression: Expression): boolean | undefined {
    if (expression.kind === 'parenthesized') return this.truth(expression.operand);
    if (expression.kind === 'unary' && expression.operator === 'not') {
      const operand = this.truth(expression.operand);
      return operand === undefined ? undefined : !operand;
    }
    if (expression.kind !== 'binary') return undefined;
    const { operator, left, right } = expression;
    if (operator === '=' || operator === '/=') {
      if (this.namesDropped(left) || this.namesDropped(right)) return operator === '/=';
    }
    const gate = this.gateOf(expression);
    if (!gate) return undefined;
    const [as, bs] = [left, right].map((operand) => [this.truth(operand) ?? [false, true]].flat());
    const outcomes = new Set(as.flatMap((a) => bs.map((b) => gate(a, b))));
    return outcomes.size === 1 ? [...outcomes][0] : undefined;
  }

  simplify(expression: Expression): void {
    const { eraser } = this.rewriting;
    const state = this.stateAt(expression);
    if (state !== undefined) return eraser.replace(expression, this.substitute(state));
    const truth = this.truth(expression);
    if (truth !== undefined) return eraser.replace(expression, `${truth}`);
    if (expression.kind === 'range' && this.rewriting.stateVariable.type.kind === 'enum') return this.range(expression);
    if (expression.kind === 'aggregate') return this.aggregate(expression);
    if (expression.kind === 'binary' && this.absorb(expression)) return;
    for (const part of subexpressions(expression)) this.simplify(part);
  }

  /** Between two conditions, `=` and `/=` are gates too. */
  private gateOf({ operator }: ExpressionOf<'binary'>): (typeof GATES)[string] {
    return GATES[operator === '=' ? 'xnor' : operator === '/=' ? 'xor' : operator];
  }

  /** Where one operand of a gate is settled, the gate is the other operand or its negation. */
  private absorb(operation: ExpressionOf<'binary'>): boolean {
    const { eraser } = this.rewriting;
    const operands = [operation.left, operation.right];
    const gate = this.gateOf(operation);
    const settled = gate && operands.find((operand) => this.truth(operand) !== undefined);
    if (!gate || !settled) return false;
    const [other] = operands.filter((operand) => operand !== settled);
    eraser.eraseItems(operands, (operand) => operand === settled);
    this.simplify(other);
    if (gate(this.truth(settled) === true, true)) return true;
    const isPrimary = other.kind !== 'binary' && other.kind !== 'unary';
    eraser.surround(other, `${eraser.keyword('not', operation)} ${isPrimary ? '' : '('}`, isPrimary ? '' : ')');
    return true;
  }

  /** The end of a range that was a dropped literal moves inwards to the nearest that stays. */
  private range(range: ExpressionOf<'range'>): void {
    const { eraser, machine, change } = this.rewriting;
    const ends = [range.left, range.right];
    if (!ends.some((end) => this.namesDropped(end))) return ends.forEach((end) => this.simplify(end));
    const [left, right] = ends.map((end) =>
      machine.states.findIndex(({ name }) => end.kind === 'name' && name.toLowerCase() === end.token.key),
    );
    const [low, high] = range.descending ? [right, left] : [left, right];
    const inside = machine.states.filter((_, state) => state >= low && state <= high && !isDropped(change, state));
    if (low < 0 || inside.length === 0) throw this.rewriting.refusal(range, 'would be left without a state');
    if (inside.length === 1 && this.rewriting.index.roles().of(range)?.role.kind === 'choice')
      return eraser.replace(range, inside[0].name);
    if (range.descending) inside.reverse();
    for (const [end, state] of [
      [range.left, inside[0]],
      [range.right, inside[inside.length - 1]],
    ] as const)
      if (this.namesDropped(end)) eraser.replace(end, state.name);
  }

  /** A table with an entry for each state loses those of the dropped ones. */
  private aggregate(aggregate: ExpressionOf<'aggregate'>): void {
    const { eraser, run, stateVariable, change } = this.rewriting;
    const { associations } = aggregate;
    const table = run.trace.tables.get(aggregate);
    const byState = table?.index && isSameEnumeration(table.index, stateVariable.type) ? table : undefined;
    const bounds = byState && (boundsOf(byState) ?? (byState.firstIndex && { ...byState.firstIndex, length: 0 }));
    const goes = (association: Association): boolean =>
      association.choices.length === 0
        ? bounds !== undefined && isDropped(change, indexAt(bounds, associations.indexOf(association)))
        : association.choices.every((choice) => this.namesDropped(choice));
    const kept = associations.filter((association) => !goes(association));
    if (kept.length === 0) throw this.rewriting.refusal(aggregate, 'would be left without an element');
    eraser.eraseItems(associations, goes);
    for (const { choices, value } of kept) {
      eraser.eraseItems(choices, (choice) => this.namesDropped(choice));
      for (const part of [...choices.filter(({ kind }) => kind === 'range'), value]) this.simplify(part);
    }
    if (kept.length === 1 && kept[0].choices.length === 0)
      eraser.surround(kept[0], `${eraser.keyword('others', aggregate)} => `, '');
  }
}
