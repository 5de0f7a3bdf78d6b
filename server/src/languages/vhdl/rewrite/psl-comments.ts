/** Properties in `-- psl` comments are code to a simulator. No rewrite edits them, so none may take away a name that they use. */
import { Refusal } from '../../../model/refusal';
import { quoted } from '../../../model/wording';
import type { VhdlFile } from '../syntax/ast';
import { nameIndex } from '../syntax/name-index';

export function requireNotInPsl(file: VhdlFile, name: string): void {
  let isOpen = false;
  for (const comment of file.comments) {
    if (!isOpen && !/^(--|\/\*)\s*psl\b/i.test(comment.text)) continue;
    isOpen = !/;\s*(\*\/)?$/.test(comment.text);
    const words = comment.text.toLowerCase().split(/[^\p{L}\d_]+/u);
    if (words.includes(name.toLowerCase()))
      throw new Refusal(`${quoted(name)} is used by the PSL comment at ${nameIndex(file).lineOf(comment)}.`);
  }
}
