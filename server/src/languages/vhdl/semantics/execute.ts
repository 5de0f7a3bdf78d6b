import { range } from '../../../logic/collections';
import { shortened } from '../../../model/wording';
import type { Branch, Expression, Statement, StatementOf } from '../syntax/ast';
import { allStatements } from '../syntax/walk';
import { assign } from './assign';
import { callProcedure } from './calls';
import { evaluate, evaluateAs, evaluateCondition } from './evaluate';
import { type Case, type Execution, NotUnderstood } from '../../../rtl/execution';
import { giveUp } from './not-understood';
import { applyBinary } from './operators';
import { flavourOf } from './overloads';
import type { Arithmetic, Scope } from './scope';
import { SideEffect, withSideEffects } from './side-effects';
import { extremes, rangeOf, rangeOfType } from './subtypes';
import type { Signal, Term } from '../../../rtl/term';
import { BOOLEAN, boundsOf, indexAt, type Type, UNKNOWN } from '../../../rtl/types';

const MAX_ITERATIONS = 512;
/** A `case` compares with the predefined operators, whatever packages are in use. */
const PREDEFINED: Arithmetic = { plainVectors: 'plain' };
/** The type of a report's message and of its severity. */
const MESSAGE: Type = { ...UNKNOWN, isStandard: true };

interface Loop {
  readonly label?: string;
  readonly exited: Signal;
  readonly continued: Signal;
}

/** The subprogram and the loops around a statement. In a process there is nothing to return. */
export interface Frame {
  readonly loops: readonly Loop[];
  readonly returned?: Signal;
  readonly result?: Signal;
  readonly type?: Type;
}

function isSkipped(run: Execution): Term {
  return run.skipFlags.reduce((any, flag) => run.terms.or(any, run.assigned(flag)), run.terms.false);
}

/**
 * Executes statements symbolically. After a conditional `exit`, `next` or `return`, the statements that follow run
 * under the condition that it was not taken.
 */
export function executeAll(run: Execution, scope: Scope, statements: readonly Statement[], frame: Frame): void {
  const { terms } = run;
  for (const [index, statement] of statements.entries()) {
    const skipped = isSkipped(run);
    if (skipped === terms.true) return;
    if (skipped !== terms.false)
      return unlessSkipped(run, () => executeAll(run, scope, statements.slice(index), frame));
    executeOrGiveUp(run, scope, statement, frame);
  }
}

function unlessSkipped(run: Execution, body: () => void): void {
  const { terms } = run;
  const runBody = (): void => {
    for (const flag of run.skipFlags) run.write(flag, terms.false);
    body();
  };
  run.choose([{ condition: terms.not(isSkipped(run)), run: runBody }]);
}

/** In a subprogram a failure goes up to the call, and in a process it spoils one statement. */
function executeOrGiveUp(run: Execution, scope: Scope, statement: Statement, frame: Frame): void {
  try {
    if (frame.returned) execute(run, scope, statement, frame);
    else
      for (const [signal, value] of run.isolated(() => execute(run, scope, statement, frame))) run.write(signal, value);
    run.trace.executed.add(statement);
  } catch (error) {
    if (!(error instanceof NotUnderstood) || error instanceof Suspends || frame.returned) throw error;
    for (const inner of allStatements([statement])) run.trace.executed.delete(inner);
    giveUp(run, scope, statement, [statement], error.message);
  }
}

/** A `wait` that is not the clock of its process, which spoils the whole process. */
export class Suspends extends NotUnderstood {
  constructor() {
    super('its process waits in more than one place');
  }
}

function execute(run: Execution, scope: Scope, statement: Statement, frame: Frame): void {
  const { terms } = run;
  run.step();
  switch (statement.kind) {
    case 'assign':
      return assign(run, scope, statement);
    case 'if':
      return executeBranches(run, scope, statement.branches, frame);
    case 'case':
      return run.choose(casesOf(run, scope, statement, frame));
    case 'loop':
      return executeLoop(run, scope, statement, frame);
    case 'exit':
    case 'next': {
      const loop = frame.loops.findLast(({ label }) => statement.label === undefined || label === statement.label);
      if (!loop) throw new NotUnderstood(`'${statement.kind}' is outside its loop`);
      return run.write(
        statement.kind === 'exit' ? loop.exited : loop.continued,
        statement.condition ? decide(run, scope, statement.condition) : terms.true,
      );
    }
    case 'return':
      if (!frame.returned || !frame.result || !frame.type) throw new NotUnderstood("'return' is outside a subprogram");
      if (statement.value) {
        const { value } = statement;
        const { type } = frame;
        run.write(
          frame.result,
          withSideEffects(run, scope, value, () => evaluateAs(run, scope, value, type)),
        );
        run.noteAssignment(run.assigned(frame.result), value);
      }
      return run.write(frame.returned, terms.true);
    case 'assert': {
      const fails = statement.condition ? terms.not(evaluateCondition(run, scope, statement.condition)) : terms.true;
      const report = (): void => {
        const name = shortened(
          scope.source.file.text.slice(statement.values.at(0)?.start ?? statement.start, statement.end),
          40,
        );
        run.observe(`assertion ${name}`, terms.true);
        for (const value of statement.values) run.observe(`report ${name}`, evaluate(run, scope, value, MESSAGE));
      };
      return run.choose([{ condition: fails, run: report }]);
    }
    case 'call':
      return callProcedure(run, scope, statement.callee);
    case 'wait':
      throw new Suspends();
    case 'opaque':
      throw new NotUnderstood('a statement that may assign it could not be read');
    case 'null':
  }
}

/** A condition that is evaluated whenever its statement is reached, so that its calls may have side effects. */
function decide(run: Execution, scope: Scope, condition: Expression): Term {
  return withSideEffects(run, scope, condition, () => evaluateCondition(run, scope, condition));
}

/** The conditions are evaluated side by side. One with side effects becomes an `if` inside an `else`. */
function executeBranches(run: Execution, scope: Scope, branches: readonly Branch[], frame: Frame): void {
  const { terms } = run;
  const cases: Case[] = [];
  for (const [index, branch] of branches.entries()) {
    const { condition } = branch;
    if (condition) run.trace.conditions.set(condition, () => flavourOf(run, scope, condition));
    try {
      cases.push({
        condition: condition ? (index === 0 ? decide : evaluateCondition)(run, scope, condition) : terms.true,
        fallback: condition ? undefined : 'else',
        run: () => executeAll(run, scope, branch.body, frame),
      });
    } catch (error) {
      if (!(error instanceof SideEffect) || index === 0) throw error;
      cases.push({ condition: terms.true, run: () => executeBranches(run, scope, branches.slice(index), frame) });
      break;
    }
  }
  run.choose(cases);
}

function casesOf(run: Execution, scope: Scope, statement: StatementOf<'case'>, frame: Frame): Case[] {
  const { terms } = run;
  const selector = withSideEffects(run, scope, statement.selector, () => evaluate(run, scope, statement.selector));
  const predefined = (operator: string, value: Term): Term => applyBinary(terms, operator, selector, value, PREDEFINED);
  const chosen = new Set<number>();
  const conditionOf = (choice: Expression): Term => {
    if (choice.kind === 'others') return terms.true;
    const span = rangeOf(run, scope, choice, selector.type);
    if (!span) {
      const value = evaluate(run, scope, choice, selector.type);
      chosen.add(value.isConstant ? value.value : -1);
      const [length, ownLength] = [selector, value].map(({ type }) => boundsOf(type)?.length);
      if (length !== undefined && ownLength !== undefined && length !== ownLength) run.trace.misfits++;
      return predefined(statement.matching ? '?=' : '=', value);
    }
    chosen.add(-1);
    if (typeof span.bounds === 'string' || !['integer', 'enum'].includes(selector.type.kind))
      return run.fresh('in range', BOOLEAN, [selector]);
    if (span.bounds.length === 0) return terms.false;
    const [low, high] = extremes(span.bounds).map((bound) => terms.constant(selector.type, BigInt(bound)));
    return terms.and(predefined('>=', low), predefined('<=', high));
  };
  const conditions = statement.arms.map(({ choices }) =>
    choices.map(conditionOf).reduce((any, condition) => terms.or(any, condition)),
  );
  run.trace.comparisons.push(...conditions);
  // The arms of a legal case cover every value. One that is still being written may lack a literal.
  const literals = selector.type.kind === 'enum' ? rangeOfType(selector.type)?.bounds : undefined;
  const lacksLiteral = typeof literals === 'object' && !chosen.has(-1) && chosen.size < literals.length;
  return statement.arms.map((arm, index) => ({
    condition: conditions[index],
    fallback: arm.choices[0].kind === 'others' ? 'others' : undefined,
    isLast: index === statement.arms.length - 1 && !lacksLiteral && !statement.matching,
    run: () => executeAll(run, scope, arm.body, frame),
  }));
}

/** Unrolls a loop whose number of rounds does not depend on anything unknown. */
function executeLoop(run: Execution, scope: Scope, statement: StatementOf<'loop'>, frame: Frame): void {
  const { terms } = run;
  const { label, variable, control, body } = statement;
  const span = variable && control && rangeOf(run, scope, control);
  const bounds = typeof span?.bounds === 'object' ? span.bounds : undefined;
  if (variable && (!bounds || bounds.length > MAX_ITERATIONS))
    throw new NotUnderstood('it is assigned in a loop whose bounds are not known');
  const loop = { label, exited: run.temporary(terms.false), continued: run.temporary(terms.false) };
  const outerFlags = run.skipFlags;
  run.skipFlags = [...outerFlags, loop.exited, loop.continued];
  for (const round of range(bounds?.length ?? MAX_ITERATIONS + 1)) {
    run.write(loop.continued, terms.false);
    const goesOn = !variable && control ? evaluateCondition(run, scope, control) : terms.true;
    if (goesOn === terms.false || isSkipped(run) === terms.true) break;
    if (!variable && (goesOn !== terms.true || round === MAX_ITERATIONS || isSkipped(run) !== terms.false)) {
      throw new NotUnderstood('it is assigned in a loop whose end is not known');
    }
    const inside = scope.inner(label);
    if (variable && bounds) {
      const value = span?.over
        ? terms.constant(span.over, BigInt(indexAt(bounds, round)))
        : terms.integer(indexAt(bounds, round));
      inside.declare(variable.key, { kind: 'value', value: () => value });
    }
    executeAll(run, inside, body, { ...frame, loops: [...frame.loops, loop] });
  }
  run.skipFlags = outerFlags;
  run.forget(loop.exited);
  run.forget(loop.continued);
}
