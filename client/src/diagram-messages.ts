/** The messages between the diagram's panel and the page inside it. */
import type { Diagram, DifferenceResult } from '../../server/src/lsp/protocol';

export type ToPage =
  | { readonly kind: 'diagram'; readonly diagram: Omit<Diagram, 'places'> }
  /** The picture is out of date for this reason. */
  | { readonly kind: 'stale'; readonly reason: string }
  | { readonly kind: 'cursor'; readonly state: number | undefined }
  | { readonly kind: 'difference'; readonly names: readonly string[]; readonly result: DifferenceResult };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'reveal'; readonly what: 'state' | 'arc'; readonly index: number }
  | { readonly kind: 'centre'; readonly name: string | undefined }
  | { readonly kind: 'difference'; readonly names: readonly string[] }
  | { readonly kind: 'export' };
