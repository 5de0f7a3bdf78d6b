import { spanOf } from '../../../model/text';
import type { Alternative, Association, Concurrent, Declaration, Expression, Process, Region } from './ast';
import { atDeclaration, readDeclaration, readDeclarations } from './declarations';
import { toAssociations, toChoices, toExpression } from './expressions';
import type { PhraseStream, Taken } from './phrase-stream';
import { headExpression, readStatements, toSimpleStatement } from './statements';

const REGION_ENDS = new Set(['', 'end', 'elsif', 'else', 'when', 'architecture', 'entity']);

export function readConcurrent(stream: PhraseStream): Concurrent[] {
  const statements: Concurrent[] = [];
  while (!REGION_ENDS.has(stream.head)) {
    if (stream.head === 'process') statements.push(readProcess(stream));
    else if (['block', 'if', 'for', 'case'].includes(stream.head)) statements.push(readGenerate(stream));
    else {
      const belongs = ['N', '(', '<<', 'with', 'assert', 'force', 'context', 'parameter', 'protected'].includes(
        stream.head,
      );
      statements.push(toConcurrent(belongs ? stream.take() : stream.reject('among concurrent statements')));
    }
  }
  return statements;
}

function toConcurrent(phrase: Taken): Concurrent {
  const { node, label } = phrase;
  const associations = (rule: string): Association[] => {
    const map = node?.find(rule);
    return map ? toAssociations(map.get('parentheses')) : [];
  };
  if (
    label &&
    node?.rule === 'simple_call' &&
    (node.find('portMap') || node.find('genericMap') || node.first.shape !== 'N')
  ) {
    const { tokens } = node.get('name');
    const open = tokens.findIndex(({ shape }) => shape === '(');
    const unit = tokens[(open < 0 ? tokens.length : open) - 1].key;
    return {
      kind: 'instance',
      label: label.text,
      unit,
      isConfigured: node.first.shape === 'configuration',
      generics: associations('genericMap'),
      ports: associations('portMap'),
      ...spanOf(phrase),
    };
  }
  const statements = [toSimpleStatement(phrase)];
  return {
    kind: 'process',
    label: label?.text,
    sensitivity: 'named',
    declarations: [],
    statements,
    broken: false,
    ...spanOf(phrase),
  };
}

function readProcess(stream: PhraseStream): Process {
  const faults = stream.structuralFaults;
  const head = stream.take();
  const body = stream.nested('process', head, () => {
    const declarations = readDeclarations(stream);
    stream.begin(head);
    return { declarations, statements: readStatements(stream) };
  });
  const sensitivity =
    head.node && !head.tokens.some(({ shape }, index) => shape === 'all' && head.tokens[index - 1].shape === '(')
      ? head.node.all('name').map(toExpression)
      : 'all';
  const broken = faults !== stream.structuralFaults;
  return { kind: 'process', label: head.label?.text, sensitivity, ...body, broken, ...stream.since(head) };
}

function readRegion(stream: PhraseStream): Region {
  const declarations: Declaration[] = [];
  while (atDeclaration(stream)) declarations.push(...readDeclaration(stream));
  if (stream.head === 'begin') stream.skip();
  const statements = readConcurrent(stream);
  // An alternative may have an `end` of its own, which the `end generate` or the next alternative follows.
  const after = stream.peek(1);
  const goesOn =
    ['elsif', 'else', 'when'].includes(after?.head ?? '') ||
    (after?.head === 'end' && after.tokens[1]?.shape === 'generate');
  if (stream.head === 'end' && !stream.closer && goesOn) stream.skip();
  return { declarations, statements };
}

function readGenerate(stream: PhraseStream): Concurrent {
  const head = stream.take();
  const alternatives = stream.nested(head.head === 'block' ? 'block' : 'generate', head, () => {
    const found: Alternative[] = [];
    if (head.head !== 'case') {
      const condition = head.head === 'if' ? headExpression(head) : undefined;
      const range = head.head === 'for' ? headExpression(head, 'item') : undefined;
      const guard = head.head === 'block' && head.node?.find('expression') ? headExpression(head) : undefined;
      found.push({ condition, range, guard, ...readRegion(stream) });
    }
    while ((head.head === 'case' ? ['when'] : ['elsif', 'else']).includes(stream.head)) {
      const next = stream.take();
      const condition =
        next.head === 'when' ? choiceCondition(head, next) : next.head === 'elsif' ? headExpression(next) : undefined;
      found.push({ condition, ...readRegion(stream) });
    }
    return found;
  });
  const variable = head.head === 'for' ? (head.node?.find('identifier')?.first ?? head.tokens[0]) : undefined;
  return { kind: 'generate', label: head.label?.text ?? '', variable, alternatives, ...stream.since(head) };
}

/** An arm of a `case` generate as the condition of an `if` generate. */
function choiceCondition(head: Taken, when: Taken): Expression | undefined {
  const choices = when.node ? toChoices(when.node) : [];
  if (choices[0]?.kind === 'others') return undefined;
  if (choices.length !== 1 || choices[0].kind === 'range') return { kind: 'opaque', ...spanOf(when) };
  return { kind: 'binary', operator: '=', left: headExpression(head), right: choices[0], ...spanOf(when) };
}
