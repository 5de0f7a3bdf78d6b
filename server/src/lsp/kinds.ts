/** The icons of names. A client that lists no kinds knows only those of the protocol's first version. */
import * as lsp from 'vscode-languageserver';
import type { Name, NameGroup } from '../features/document/outline';

type Kind = Name['kind'] | NameGroup['kind'];

/** The kind that fits best, and then one from the first version if that is newer. */
const SYMBOL_KINDS: Record<Kind, readonly [best: lsp.SymbolKind, older?: lsp.SymbolKind]> = {
  machine: [lsp.SymbolKind.Enum],
  model: [lsp.SymbolKind.Module],
  state: [lsp.SymbolKind.EnumMember, lsp.SymbolKind.Constant],
  input: [lsp.SymbolKind.Interface],
  latch: [lsp.SymbolKind.Variable],
  gate: [lsp.SymbolKind.Function],
  undriven: [lsp.SymbolKind.Null, lsp.SymbolKind.Variable],
};

export function symbolKind(kind: Kind, client: lsp.ClientCapabilities): lsp.SymbolKind {
  const [best, older = best] = SYMBOL_KINDS[kind];
  return client.textDocument?.documentSymbol?.symbolKind?.valueSet?.includes(best) ? best : older;
}

export function completionKind(kind: Name['kind'], client: lsp.ClientCapabilities): lsp.CompletionItemKind {
  const { EnumMember, Value, Variable } = lsp.CompletionItemKind;
  if (kind !== 'state') return Variable;
  return client.textDocument?.completion?.completionItemKind?.valueSet?.includes(EnumMember) ? EnumMember : Value;
}
