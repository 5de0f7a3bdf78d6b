import { isDropped, type Machine, type MachineChange } from '../../../model/machine';
import { Refusal } from '../../../model/refusal';
import { encloses, type Span, spanOf } from '../../../model/text';
import { quoted } from '../../../model/wording';
import { nameIndex } from '../machines/state-sources';
import type { Subject } from '../machines/subject';
import type { Arm, Branch, Declaration, Expression, Statement, StatementOf } from '../syntax/ast';
import { tokenIndexAt, tokensIn } from '../syntax/tokens';
import {
  allBodies,
  allConcurrent,
  allDeclarations,
  associated,
  ownExpressions,
  subexpressions,
  unparenthesized,
} from '../syntax/walk';
import type { Eraser } from './eraser';

/**
 * Takes merged and removed states out of an architecture. The register never holds them any more, so a test for one
 * is false and its arm goes, and an assignment of a merged one assigns the state that takes its place.
 */
export class StateDropper {
  /** The dropped state that each mention names, by the mention's start. */
  private readonly dropped = new Map<number, { state: number; end: number }>();

  constructor(
    private readonly subject: Subject,
    private readonly machine: Machine,
    private readonly change: MachineChange,
    private readonly eraser: Eraser,
    /** How a state is to be written from now on. */
    private readonly spelling: (state: number) => string,
  ) {
    machine.states.forEach(({ mentions }, state) => {
      if (isDropped(change, state)) for (const { start, end } of mentions) this.dropped.set(start, { state, end });
    });
  }

  run(): void {
    const { run } = this.subject.netlist;
    const { unit, file } = run.home;
    for (const body of allBodies(unit)) this.statements(body);
    for (const declaration of allDeclarations(unit)) this.declaration(declaration);
    for (const statement of allConcurrent(unit)) {
      if (statement.kind === 'instance') for (const value of associated(statement.ports)) this.value(value);
    }
    for (const [start, { state, end }] of this.dropped) {
      const { name } = this.machine.states[state];
      const namesakes = (nameIndex(file).positions.get(name.toLowerCase()) ?? []).map(
        (position) => file.tokens[position],
      );
      const isHidden = (token: Span): boolean =>
        !this.dropped.has(token.start) &&
        !run.trace.resolved.has(token.start) &&
        run.trace.skipped.some((span) => encloses(span, token));
      if (!this.eraser.isEdited({ start, end }) || namesakes.some(isHidden))
        throw new Refusal(`${quoted(name)} is used in a place that is not understood.`);
    }
  }

  private stateAt(span: Span): number | undefined {
    const mention = this.dropped.get(span.start);
    return mention?.end === span.end ? mention.state : undefined;
  }

  private names(expression: Expression): boolean {
    return this.stateAt(unparenthesized(expression)) !== undefined;
  }

  private declaration(declaration: Declaration): void {
    const names =
      declaration.kind === 'enumeration'
        ? declaration.literals
        : declaration.kind === 'object'
          ? declaration.names
          : [];
    const goes = (name: Span): boolean => this.stateAt(name) !== undefined;
    if (names.length > 0 && names.every(goes)) return this.eraser.erase(declaration);
    this.eraser.eraseItems(names, goes);
    if (declaration.kind === 'object' && declaration.initial) this.value(declaration.initial);
  }

  private statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'if') this.conditional(statement);
      else if (statement.kind === 'case') this.selection(statement);
      else if (statement.kind === 'loop') this.statements(statement.body);
      else for (const expression of ownExpressions(statement)) this.value(expression);
    }
  }

  private selection({ selector, arms, inline }: StatementOf<'case'>): void {
    const goes = ({ choices }: Arm): boolean => choices.every((choice) => this.names(choice));
    this.value(selector);
    if (inline) this.eraser.eraseItems(arms, goes);
    for (const arm of arms) {
      if (goes(arm)) this.eraser.erase(arm);
      else {
        this.eraser.eraseItems(arm.choices, (choice) => this.names(choice));
        this.statements(arm.body);
      }
    }
  }

  private conditional(statement: StatementOf<'if'>): void {
    const { eraser } = this;
    const { branches, inline } = statement;
    // A branch that does nothing but enter an unreachable state is never taken.
    const entersRemoved = ({ body: [first, second] }: Branch): boolean =>
      !second && first?.kind === 'assign' && this.change.remove?.has(this.stateAt(first.value) ?? -1) === true;
    const goes = (branch: Branch): boolean =>
      branch.condition !== undefined && (this.truth(branch.condition) === false || entersRemoved(branch));
    const kept = branches.filter((branch) => !goes(branch));
    if (kept.length === 0) return eraser.erase(statement);
    for (const { condition, body } of kept) {
      if (condition) this.value(condition);
      this.statements(body);
    }
    if (inline) return eraser.eraseItems(branches, goes);
    for (const branch of branches.filter(goes)) eraser.erase(branch);
    if (kept[0] === branches[0]) return;
    const { tokens } = this.subject.netlist.run.home.file;
    const keyword = tokens[tokenIndexAt(tokens, kept[0].start)];
    if (kept[0].condition)
      return eraser.replace(
        keyword,
        tokensIn(tokens, branches[0])
          .slice(0, tokens[tokenIndexAt(tokens, branches[0].start) + 1].shape === ':' ? 3 : 1)
          .map(({ text }) => text)
          .join(' '),
      );
    eraser.erase(keyword);
    eraser.erase({ start: kept[0].end, end: statement.end });
    if (kept[0].body.length > 0) eraser.dedent(spanOf(kept[0].body[0], kept[0]), statement);
  }

  /** The value that a condition has once no dropped state can occur, if that settles it. */
  private truth(expression: Expression): boolean | undefined {
    if (expression.kind === 'parenthesized') return this.truth(expression.operand);
    if (expression.kind === 'unary' && expression.operator === 'not') {
      const operand = this.truth(expression.operand);
      return operand === undefined ? undefined : !operand;
    }
    if (expression.kind !== 'binary') return undefined;
    const { operator, left, right } = expression;
    if (operator === '=' || operator === '/=')
      return this.names(left) || this.names(right) ? operator === '/=' : undefined;
    if (operator !== 'and' && operator !== 'or') return undefined;
    const [a, b] = [this.truth(left), this.truth(right)];
    const decisive = operator === 'or';
    return a === decisive || b === decisive ? decisive : a === b ? a : undefined;
  }

  private value(expression: Expression): void {
    const { eraser } = this;
    const state = this.stateAt(expression);
    if (state !== undefined)
      return eraser.replace(expression, this.spelling(this.change.merge?.get(state) ?? this.machine.starts[0]));
    const truth = this.truth(expression);
    if (truth !== undefined) return eraser.replace(expression, `${truth}`);
    let parts = subexpressions(expression);
    if (expression.kind === 'binary' && ['and', 'or'].includes(expression.operator)) {
      eraser.eraseItems(parts, (part) => this.truth(part) !== undefined);
      parts = parts.filter((part) => this.truth(part) === undefined);
    } else if (expression.kind === 'aggregate') {
      const { associations } = expression;
      const isByState = this.subject.netlist.run.trace.tables.get(expression) === this.subject.type;
      const goes = (association: (typeof associations)[number]): boolean =>
        association.choices.length === 0
          ? isByState && isDropped(this.change, associations.indexOf(association))
          : association.choices.every((choice) => this.names(choice));
      eraser.eraseItems(associations, goes);
      const kept = associations.filter((association) => !goes(association));
      for (const { choices } of kept) eraser.eraseItems(choices, (choice) => this.names(choice));
      if (kept.length === 1 && kept[0].choices.length === 0)
        eraser.replace({ start: kept[0].start, end: kept[0].start }, 'others => ');
      parts = kept.map(({ value }) => value);
    }
    for (const part of parts) this.value(part);
  }
}
