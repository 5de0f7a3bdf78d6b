import type { Literal } from '../../logic/aig';
import { groupBy } from '../../logic/collections';
import type { System } from './system';

/**
 * The leaves of a system in an order that suits its BDDs (Fujii, Ootomo and Hori, "Interleaving Based Variable
 * Ordering Methods for Ordered Binary Decision Diagrams"). The functions are searched depth first, the deepest first.
 * A new leaf goes right after the last leaf that the search met, so the bits of words that meet in the logic end up
 * side by side. A register that is not placed yet goes after what its next value reads.
 */
export function staticOrder({ aig, inputs, registers, outputs }: System): Literal[] {
  const depth = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++) {
    if (aig.isAnd(node)) depth[node] = 1 + Math.max(depth[aig.left[node] >> 1], depth[aig.right[node] >> 1]);
  }
  const registersByName = groupBy(registers, ({ name }) => name);
  const registerAt = new Map(registers.map((register) => [register.value >> 1, register]));
  // The order is a linked list that starts at node 0. For a node that was searched, `lastLeaf` is where that ended.
  const following = new Int32Array(aig.size);
  const lastLeaf = new Int32Array(aig.size).fill(-1);
  let cursor = 0;
  const place = (leaf: number): void => {
    const register = registerAt.get(leaf);
    const together = register && registersByName.get(register.name)?.map(({ value }) => value >> 1);
    for (const node of together ?? [leaf]) {
      if (lastLeaf[node] >= 0) continue;
      following[node] = following[cursor];
      following[cursor] = node;
      cursor = lastLeaf[node] = node;
    }
  };
  const search = (root: Literal): void => {
    for (const pending = [root >> 1]; pending.length > 0;) {
      const node = pending.pop() ?? 0;
      if (node < 0) lastLeaf[-node] = cursor;
      else if (lastLeaf[node] >= 0) cursor = lastLeaf[node];
      else if (aig.isAnd(node))
        pending.push(-node, ...[aig.left[node] >> 1, aig.right[node] >> 1].sort((a, b) => depth[a] - depth[b]));
      else if (node > 0) place(node);
    }
  };
  for (const { next, value } of registers.toSorted((a, b) => depth[b.next >> 1] - depth[a.next >> 1])) {
    search(next);
    place(value >> 1);
  }
  for (const output of outputs.toSorted((a, b) => depth[b >> 1] - depth[a >> 1])) search(output);
  for (const input of inputs) place(input >> 1);
  const order: Literal[] = [];
  for (let node = following[0]; node !== 0; node = following[node]) order.push(2 * node);
  return order;
}
