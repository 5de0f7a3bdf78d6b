import type { Expression } from '../syntax/ast';
import { evaluate, evaluateAs } from './evaluate';
import { type Execution, NotUnderstood } from './execution';
import { cellsDenoted, mapCells, meaningsOf } from './names';
import { type Update, withElement, withField, withSlice } from './parts';
import type { Scope } from './scope';
import { coerce, rangeOf } from './subtypes';
import type { Term } from './term';

export function assign(run: Execution, scope: Scope, target: Expression, value: Expression): void {
  let assigned: Term | undefined;
  // What the target holds so far may be a constant of a narrower type, so the declared type comes first.
  const declared = declaredType(run, scope, target) ?? evaluate(run, scope, target).type;
  update(run, scope, target, () => (assigned = evaluateAs(run, scope, value, declared)));
  if (assigned) run.noteAssignment(assigned);
}

/** The type that an object, or a field or an element of it, was declared with. */
function declaredType(run: Execution, scope: Scope, target: Expression): Term['type'] | undefined {
  const [meaning] = meaningsOf(run, scope, target);
  if (meaning?.kind === 'object') return meaning.cells.cell?.type ?? meaning.cells.type;
  if (meaning?.kind === 'alias')
    return meaning.type().kind === 'array' ? undefined : declaredType(run, meaning.scope, meaning.target);
  const whole = 'prefix' in target ? declaredType(run, scope, target.prefix) : undefined;
  if (target.kind === 'select' && whole?.kind === 'record')
    return whole.fields.find(({ key }) => key === target.token.key)?.type;
  const isElement =
    target.kind === 'apply' && target.associations.length === 1 && !rangeOf(run, scope, target.associations[0].value);
  return isElement && whole?.kind === 'array' ? whole.element : undefined;
}

/** Replaces the part of an object that a name denotes. */
function update(run: Execution, scope: Scope, target: Expression, change: Update): void {
  const { terms } = run;
  const [meaning] = meaningsOf(run, scope, target);
  run.step();
  const cells = meaning?.kind === 'object' ? meaning.cells : cellsDenoted(scope, target);
  if (cells) return store(run, cells, change(mapCells(run, cells, (cell) => run.assigned(cell))));
  if (meaning?.kind === 'alias') {
    return update(run, meaning.scope, meaning.target, (old) => {
      const changed = change(coerce(run, old, meaning.type()));
      return old.type.kind === 'array' ? coerce(run, changed, old.type) : changed;
    });
  }
  if (target.kind === 'select')
    return update(run, scope, target.prefix, (record) => withField(terms, record, target.token.key, change));
  if (target.kind !== 'apply') throw new NotUnderstood('the target of an assignment is not understood');
  const inArray = target.associations.reduceRight<Update>(
    (inner, { value }) =>
      (array) => {
        const indexType = array.type.kind === 'array' ? array.type.index : undefined;
        const range = rangeOf(run, scope, value, indexType);
        return range
          ? withSlice(terms, array, range, inner)
          : withElement(terms, array, evaluate(run, scope, value, indexType), inner);
      },
    change,
  );
  update(run, scope, target.prefix, inArray);
}

function store(run: Execution, cells: Term, value: Term): void {
  if (!cells.cell) cells.args.forEach((part, position) => store(run, part, run.terms.part(value, position)));
  else if (value !== run.assigned(cells.cell)) run.write(cells.cell, coerce(run, value, cells.cell.type));
}
