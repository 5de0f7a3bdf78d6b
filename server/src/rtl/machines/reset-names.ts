const RESET_WORD = /^[a-z]{0,4}(rst|clr)[a-z]?$|^[nas]{0,2}(res|clear|por)[nblx]?$|reset/;
const NOT_RESETS = /^(fi|bu|wo|thi)rst/;
const PLAIN_RESET_WORD = /^(sys|[nashpi]{0,2})(rst|reset|res|por)[nblxi]{0,2}$/;
/** Words that give a reset's polarity, direction, timing or domain, and so leave it a reset of everything. */
const DECORATION =
  /^([a-z]{0,2}|in|async|sync|sys|system|global|main|master|hard|core|cpu|clk|axis?|ahb|apb|bus|low|high)$/;

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);
}

/** Whether a name suggests a reset of any kind: `rst_n`, but also `clr_key` or `soft_reset`. */
export function isResetName(name: string): boolean {
  return wordsOf(name).some((word) => RESET_WORD.test(word) && !NOT_RESETS.test(word));
}

/** Whether a name says "the reset" and nothing else, as `rst`, `rstn_i` and `s_axi_aresetn` do. */
export function isPlainResetName(name: string): boolean {
  const words = wordsOf(name);
  const isReset = (word: string): boolean => PLAIN_RESET_WORD.test(word);
  return words.some(isReset) && words.every((word) => isReset(word) || DECORATION.test(word));
}
