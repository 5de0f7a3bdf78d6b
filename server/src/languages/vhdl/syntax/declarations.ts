import { spanOf } from '../../../model/text';
import type { Declaration, ObjectDeclaration, Subprogram } from './ast';
import { expressionIn, toExpression } from './expressions';
import type { Parsed } from './parsed';
import type { PhraseStream, Taken } from './phrase-stream';
import { readStatements } from './statements';
import type { Token } from './tokens';

const DECLARATION_HEADS = new Set(
  'use library context generic port signal variable constant shared file type subtype alias attribute function procedure pure impure component package group disconnect'.split(
    ' ',
  ),
);

export function atDeclaration(stream: PhraseStream): boolean {
  const isConfiguration = stream.head === 'for' && stream.peek()?.tokens.at(-1)?.shape === ';';
  const tokens = stream.peek()?.tokens ?? [];
  const isPsl = ['property', 'sequence', 'default'].includes(tokens[0]?.key) && tokens[1]?.shape === 'N';
  return DECLARATION_HEADS.has(stream.head) || isConfiguration || isPsl;
}

/** Reads declarations up to `begin` or `end`. */
export function readDeclarations(stream: PhraseStream): Declaration[] {
  const declarations: Declaration[] = [];
  while (!['', 'begin', 'end', 'process', 'architecture', 'entity'].includes(stream.head)) {
    declarations.push(...readDeclaration(stream));
  }
  return declarations;
}

export function readDeclaration(stream: PhraseStream): Declaration[] {
  const phrase = atDeclaration(stream) ? stream.take() : stream.reject('among declarations');
  const ending = phrase.tokens[phrase.tokens.length - 1].shape;
  const name = phrase.tokens.find((token) => token.shape === 'N' || token.shape === 'S') ?? phrase.tokens[0];
  const unknown = (names: Token[]): Declaration[] => [{ kind: 'unknown', names, ...stream.since(phrase) }];
  if (phrase.head === 'component') {
    const declarations = stream.nested('component', phrase, () => readDeclarations(stream));
    return [{ kind: 'component', name, declarations, ...stream.since(phrase) }];
  }
  if (ending === 'record') {
    const fields = stream.nested('record', phrase, () => readFields(stream));
    return fields ? [{ kind: 'record', name, fields, ...stream.since(phrase) }] : unknown([name]);
  }
  if (ending === 'units') {
    stream.nested('units', phrase, () => {
      while (stream.head === 'N') stream.skip();
    });
    return unknown([name]);
  }
  if (
    (phrase.head === 'type' && ['protected', 'body'].includes(ending)) ||
    (phrase.head === 'package' && ending === 'is')
  ) {
    stream.nested(phrase.head === 'type' ? 'protected' : undefined, phrase, () => readDeclarations(stream));
    return unknown([name]);
  }
  if (ending === 'is') {
    const faults = stream.structuralFaults;
    const body = stream.nested(undefined, phrase, () => {
      const declarations = readDeclarations(stream);
      stream.begin(phrase);
      return { declarations, statements: readStatements(stream) };
    });
    const isSound = phrase.node?.rule === 'compound_subprogram' && faults === stream.structuralFaults;
    return isSound ? [{ ...toSubprogram(phrase.node), body, ...stream.since(phrase) }] : unknown([name]);
  }
  if (phrase.head === 'for' && stream.closer === 'for') stream.skip();
  return phrase.node ? toDeclarations(phrase.node) : unknown(intendedNames(phrase));
}

/** What a broken declaration was probably meant to declare. */
function intendedNames({ tokens }: Taken): Token[] {
  const stop = tokens.findIndex(({ shape }) => [':', 'is', '('].includes(shape));
  return tokens.slice(0, stop < 0 ? 2 : stop).filter(({ shape }) => shape === 'N');
}

function readFields(stream: PhraseStream): ObjectDeclaration[] | undefined {
  const nodes: (Parsed | undefined)[] = [];
  while (!['', 'end', 'begin'].includes(stream.head)) nodes.push(stream.take('field').node);
  return nodes.every((node) => node !== undefined) ? nodes.map((node) => toObject(node, 'constant')) : undefined;
}

function toObject(node: Parsed, fallback: ObjectDeclaration['objectClass']): ObjectDeclaration {
  const written = node.first.shape === 'shared' ? 'shared' : node.find('objectClass')?.first.shape;
  const isInterface = fallback === 'port' || fallback === 'generic';
  return {
    kind: 'object',
    objectClass: isInterface ? fallback : ((written as ObjectDeclaration['objectClass']) ?? fallback),
    names: node.all('identifier').map(({ first }) => first),
    mode: node.find('mode')?.first.shape ?? 'in',
    subtype: toExpression(node.get('subtype')),
    initial: expressionIn(node, 'initial'),
    ...node.span,
  };
}

function toSubprogram(node: Parsed): Subprogram {
  const specification = node.get('specification');
  const result = specification.find('result')?.get('name');
  return {
    kind: 'subprogram',
    name: specification.get('designator').first,
    impure: specification.first.shape === 'impure',
    parameters:
      specification
        .find('interfaces')
        ?.all('interface_object')
        .map((item) => toObject(item, 'constant')) ?? [],
    result: result && toExpression(result),
    ...node.span,
  };
}

function toDeclarations(node: Parsed): Declaration[] {
  const { span } = node;
  const name = (node.find('identifier') ?? node.find('designator') ?? node).first;
  const subtype = node.find('subtype');
  switch (node.rule) {
    case 'declaration_use':
    case 'declaration_context': {
      const paths = node
        .all('name')
        .map(({ tokens }) => tokens.filter(({ shape }) => shape !== '.').map(({ key }) => key));
      return [{ kind: node.rule === 'declaration_use' ? 'use' : 'context', paths, ...span }];
    }
    case 'declaration_interfaces':
      return node
        .get('interfaces')
        .children.map((item) =>
          item.rule === 'interface_object'
            ? toObject(item, node.first.shape === 'port' ? 'port' : 'generic')
            : { kind: 'unknown', names: [item.get('designator').first], ...item.span },
        );
    case 'declaration_object':
      return [toObject(node, 'signal')];
    case 'declaration_enumeration':
      return [
        { kind: 'enumeration', name, literals: node.all('enumerationLiteral').map(({ first }) => first), ...span },
      ];
    case 'declaration_array':
      return [
        {
          kind: 'array',
          name,
          indexes: node.all('item').map(toExpression),
          element: toExpression(node.get('subtype')),
          ...span,
        },
      ];
    case 'declaration_integer':
      return [{ kind: 'subtype', name, subtype: toExpression(node.get('item')), ...span }];
    case 'declaration_subtype':
      return [{ kind: 'subtype', name, subtype: toExpression(node.get('subtype')), ...span }];
    case 'declaration_alias':
      return [
        {
          kind: 'alias',
          name,
          subtype: subtype && toExpression(subtype),
          target: toExpression(node.get('name')),
          ...span,
        },
      ];
    case 'declaration_attribute':
      return [{ kind: 'attribute', name, ...span }];
    case 'declaration_attributeValue': {
      const targets = node.all('attributed').map(({ first }) => first);
      return [
        { kind: 'attribute-value', attribute: name, targets, value: toExpression(node.get('expression')), ...span },
      ];
    }
    case 'declaration_subprogram':
      return [toSubprogram(node)];
    case 'declaration_otherType':
    case 'declaration_unknown':
      return [{ kind: 'unknown', names: [name], ...spanOf(span) }];
    default:
      return ['port', 'generic', 'for'].includes(node.first.shape) ? [{ kind: 'unknown', names: [], ...span }] : [];
  }
}
