import * as lsp from 'vscode-languageserver';

/** A code span, or else the mark that opens or closes bold text. Hovers use no other inline markup. */
const INLINE_MARKUP = /(`+)(.+?)(?<!`)\1(?!`)|\*\*/g;

/** The text that a hover's Markdown shows. Its lists and paragraphs read well as they are. */
export function plainText(markdown: string): string {
  return markdown.replace(INLINE_MARKUP, (_mark, fence?: string, content: string = '') =>
    // A span with backquotes in it has a longer fence, and a space inside each end of that.
    fence === '`' ? content : content.slice(1, -1),
  );
}

/** Markdown goes only to a client that lists it, and does not list plain text before it. */
export function toMarkup(markdown: string, formats: readonly lsp.MarkupKind[] = []): lsp.MarkupContent {
  const { Markdown, PlainText } = lsp.MarkupKind;
  return formats.find(lsp.MarkupKind.is) === Markdown
    ? { kind: Markdown, value: markdown }
    : { kind: PlainText, value: plainText(markdown) };
}
