/**
 * Which tokens mean a given literal or constant. What the execution resolved is certain. Code that never ran is judged
 * by the rules of scope, and where several literals of one name are visible, by what the name is assigned to or
 * compared with.
 */
import { encloses } from '../../../model/text';
import type { Lowering } from '../semantics/lowering';
import { STANDARD_LITERALS } from '../semantics/standard-names';
import type { Declaration, DeclarationOf, Expression } from '../syntax/ast';
import { type NameIndex, nameIndex } from '../syntax/name-index';
import type { Role } from '../syntax/roles';
import type { Token } from '../syntax/tokens';
import { allDeclarations } from '../syntax/walk';

export interface Mentions {
  /** Its declaration, if that is in the file, and its uses. */
  readonly certain: readonly Token[];
  /** Tokens of the same name that may or may not mean it. */
  readonly doubtful: readonly Token[];
}

type Verdict = 'certain' | 'doubtful' | 'other';

export function mentionsOf(run: Lowering, name: Token, declaration: Declaration): Mentions {
  const index = nameIndex(run.source.file);
  const own = index.declarationsOf(name.key).find(({ token }) => token === name);
  const isLocal = own?.region !== undefined && encloses(run.source.unit, own.region);
  const found: Record<Verdict, Token[]> = { certain: [], doubtful: [], other: [] };
  for (const { token, position } of index.tokensNamed(name.key, isLocal ? own.region : undefined)) {
    const resolved = token === name ? declaration : run.trace.resolved.get(token.start);
    const verdict = resolved
      ? resolved === declaration
        ? 'certain'
        : 'other'
      : judge(index, position, name, declaration);
    found[verdict].push(token);
  }
  return found;
}

function judge(index: NameIndex, position: number, name: Token, declaration: Declaration): Verdict {
  const { tokens } = index.file;
  const token = tokens[position];
  if (index.declarationsOf(token.key).some((other) => other.token === token)) return 'other';
  const visible = index.visibleAt(token.key, token);
  const isHidden = visible.length > 0 && !visible[0].isOverloadable && visible[0].token !== name;
  const isDeclaredLater =
    token.start < name.start && index.declarationsOf(name.key).some((other) => other.token === name);
  if (isHidden || isDeclaredLater) return 'other';
  const use = index.roles().ofToken(token.start).at(0);
  if (!use) return isLabelOrAttribute(index, position) ? 'other' : 'doubtful';
  const { expression, role } = use;
  if (expression.kind === 'select') return isExpandedName(index, expression.prefix) ? 'doubtful' : 'other';
  if (role.kind === 'formal') return 'other';
  if (declaration.kind !== 'enumeration') return role.kind === 'aggregate-choice' ? 'doubtful' : 'certain';
  if (['prefix', 'callee', 'message', 'subtype', 'target'].includes(role.kind)) return 'other';
  if (role.kind === 'aggregate-choice') return indexesAnArray(index, declaration) ? 'doubtful' : 'other';
  const hasRivals = STANDARD_LITERALS.has(token.key) || visible.some((other) => other.token !== name);
  const contexts = contextOf(index, role).map((context) => namesType(index, context, declaration));
  if (contexts.length > 0 && contexts.every((isOwn) => isOwn)) return 'certain';
  return hasRivals || contexts.length > 0 ? 'doubtful' : 'certain';
}

/** Whether a token outside any expression is the label of a statement, the name after an `end`, or an attribute's name. */
function isLabelOrAttribute({ file }: NameIndex, position: number): boolean {
  const shape = (offset: number): string | undefined => file.tokens[position + offset]?.shape;
  const isLabel = shape(1) === ':' && shape(-1) !== 'of' && shape(-1) !== ',';
  return isLabel || ["'", 'end', 'attribute', 'exit', 'next'].includes(shape(-1) ?? '') || shape(-2) === 'end';
}

/** Whether a prefix may be a package or a label, and not a record. */
function isExpandedName(index: NameIndex, prefix: Expression): boolean {
  if (prefix.kind === 'select') return prefix.prefix.kind === 'name' && prefix.prefix.token.key === 'work';
  if (prefix.kind !== 'name') return false;
  const { key } = prefix.token;
  const isUnit = index.file.units.some(({ name }) => name.key === key);
  return (
    index.visibleAt(key, prefix).length === 0 &&
    (isUnit ||
      index
        .tokensNamed(key)
        .some(
          ({ position }) =>
            index.file.tokens[position + 1]?.shape === ':' &&
            ['process', 'block', 'if', 'for'].includes(index.file.tokens[position + 2]?.shape),
        ))
  );
}

function indexesAnArray({ file }: NameIndex, enumeration: DeclarationOf<'enumeration'>): boolean {
  const unit = file.units.find((candidate) => encloses(candidate, enumeration));
  const keys = new Set([enumeration.name, ...enumeration.literals].map(({ key }) => key));
  const mayUseIt = ({ start, end }: Declaration | Expression): boolean =>
    file.text
      .slice(start, end)
      .toLowerCase()
      .split(/\W+/)
      .some((word) => keys.has(word));
  return (unit ? allDeclarations(unit) : []).some((other) =>
    other.kind === 'array' ? other.indexes.some(mayUseIt) : other.kind === 'subtype' && mayUseIt(other),
  );
}

/** The declarations whose type a value in some role must have. */
function contextOf(index: NameIndex, role: Role): Declaration[] {
  if (role.kind === 'initial') return [role.declaration];
  if (role.kind === 'returned') return role.subprogram ? [role.subprogram] : [];
  if (role.kind === 'assigned') return index.declarationsBehind(role.target);
  if (role.kind === 'compared') return index.declarationsBehind(role.other);
  return role.kind === 'choice' ? index.declarationsBehind(role.statement.selector) : [];
}

/** Whether an object, a function's result or a subtype is declared to be of a given type or subtype. */
export function namesType(index: NameIndex, user: Declaration, type: Declaration): boolean {
  if (user === type) return true;
  if (user.kind === 'alias' && !user.subtype)
    return index
      .declarationsBehind(user.target)
      .some((other) => other.start < user.start && namesType(index, other, type));
  const indication = user.kind === 'subprogram' ? user.result : 'subtype' in user ? user.subtype : undefined;
  const mark = indication?.kind === 'constrained' ? indication.prefix : indication;
  if (mark?.kind !== 'name') return false;
  const named = index.visibleAt(mark.token.key, mark).at(0)?.declaration;
  if (!named) return 'name' in type && mark.token.key === type.name.key;
  return named.start < user.start && namesType(index, named, type);
}
