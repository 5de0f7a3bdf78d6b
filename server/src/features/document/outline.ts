/** The names of a file and their places, for symbols, references and renaming. */
import type { Design } from '../../model/design';
import { type Span, spanOf, touches } from '../../model/text';

/** A state or a net, with every place that names it. */
export interface Name {
  readonly name: string;
  readonly kind: 'state' | 'input' | 'latch' | 'gate' | 'undriven';
  readonly definition: Span;
  readonly mentions: readonly Span[];
  readonly code?: string;
}

/** A machine or a model, with its names. */
export interface NameGroup {
  readonly name: string;
  readonly kind: 'machine' | 'model';
  readonly span: Span;
  readonly names: readonly Name[];
}

/** What navigation needs. It takes no analysis. */
export interface Outline {
  readonly groups: readonly NameGroup[];
  readonly folds: readonly Span[];
}

export function outlineOf({ machines, scopes = [], circuits = [] }: Design): Outline {
  const groups: NameGroup[] = [
    ...machines.map(({ machine: { name, span, states } }) => ({
      name,
      kind: 'machine' as const,
      span: spanOf(span),
      names: states.map((state) => ({
        name: state.name,
        kind: 'state' as const,
        definition: spanOf(state.span),
        mentions: state.mentions.map((place) => spanOf(place)),
        code: state.code,
      })),
    })),
    ...scopes.map(({ name, span, nets }) => ({
      name,
      kind: 'model' as const,
      span,
      names: nets.map((net) => ({
        name: net.name,
        kind: net.role,
        definition: net.mentions[0],
        mentions: net.mentions,
      })),
    })),
  ];
  const runs = machines.flatMap(({ machine: { rows = [] } }) => {
    const starts = [...rows.keys()].filter((row) => row === 0 || rows[row].from !== rows[row - 1].from);
    return starts.map((first, run) => spanOf(rows[first].span, rows[(starts[run + 1] ?? rows.length) - 1].span));
  });
  const gates = new Set(circuits.flatMap(({ circuit }) => circuit.gates.flatMap(({ span }) => span ?? [])));
  return { groups, folds: [...scopes.map(({ span }) => span), ...runs, ...gates] };
}

export function nameAt(
  { groups }: Outline,
  offset: number,
): { group: NameGroup; name: Name; mention: Span } | undefined {
  for (const group of groups) {
    for (const name of group.names) {
      const mention = name.mentions.find((place) => touches(place, { start: offset, end: offset }));
      if (mention) return { group, name, mention };
    }
  }
  return undefined;
}
