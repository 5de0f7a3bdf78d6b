import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fromCube, pickCube, sumOfProducts } from '../../server/src/logic/bdd/cubes';
import { BddManager, FALSE } from '../../server/src/logic/bdd/manager';
import { countSolutions, size } from '../../server/src/logic/bdd/measure';
import { Budget, BudgetExceeded, Cancelled } from '../../server/src/logic/budget';
import { range } from '../../server/src/logic/collections';
import { exactly, forAll } from '../support/properties';
import { toBdd, toTable, truthTables } from '../support/truth-tables';

/** Pairs each of the first variables with one far below it, which takes exponentially many nodes. */
function explode(bdd, pairs) {
  return bdd.all(range(pairs).map((index) => bdd.xnor(bdd.variable(index), bdd.variable(index + pairs))));
}

describe('BDDs', () => {
  it('computes every operator as its truth table says, and canonically', () => {
    const bdd = new BddManager();
    forAll(exactly(truthTables(5), 3), ([a, b, c]) => {
      const [f, g, h] = [a, b, c].map((table) => toBdd(bdd, table));
      const expect = (actual, value) => assert.equal(actual, toBdd(bdd, range(32).map(value)));
      expect(bdd.and(f, g), (x) => a[x] && b[x]);
      expect(bdd.xor(f, g), (x) => a[x] !== b[x]);
      expect(bdd.ite(f, g, h), (x) => (a[x] ? b[x] : c[x]));
      expect(bdd.cofactor(f, 2, true), (x) => a[x | 4]);
      const around = (x) => [0, 2, 8, 10].map((flip) => x ^ flip);
      expect(bdd.andExists(f, g, bdd.variableSet([1, 3])), (x) => around(x).some((y) => a[y] && b[y]));
      expect(bdd.forAll(f, bdd.variableSet([1, 3])), (x) => around(x).every((y) => a[y]));
      const substitute = bdd.substitution(bdd, (variable) => (variable === 4 ? g : bdd.variable(variable)));
      expect(substitute(f), (x) => a[b[x] ? x | 1 : x & ~1]);
      assert.equal(bdd.and(bdd.constrain(f, g), g), bdd.and(f, g));
      assert.equal(bdd.intersects(f, g), bdd.and(f, g) !== FALSE);
      assert.equal(countSolutions(bdd, f, 5), BigInt(a.filter(Boolean).length));
      assert.deepEqual(toTable(bdd, f, 5), a);
    });
  });

  it('finds cubes and covers between two bounds', () => {
    const bdd = new BddManager();
    forAll(fc.tuple(truthTables(4), truthTables(4)), ([a, b]) => {
      const lower = toBdd(bdd, a);
      const upper = bdd.or(lower, toBdd(bdd, b));
      const cover = bdd.any(sumOfProducts(bdd, lower, upper, 4).map((cube) => fromCube(bdd, cube)));
      assert.ok(bdd.implies(lower, cover) && bdd.implies(cover, upper));
      if (lower !== FALSE) assert.ok(bdd.implies(fromCube(bdd, pickCube(bdd, lower, 4)), lower));
    });
  });

  it('collects garbage and keeps what is live', () => {
    const bdd = new BddManager();
    forAll(exactly(truthTables(6), 3), ([a, b, c]) => {
      const [kept, live] = [bdd.keep(toBdd(bdd, a)), toBdd(bdd, b), toBdd(bdd, c)];
      bdd.collect([live]);
      assert.equal(bdd.nodeCount, size(bdd, [kept, live]) + 1);
      assert.deepEqual([toBdd(bdd, a), toBdd(bdd, b)], [kept, live]);
      bdd.release(kept);
    });
  });

  it('counts past 2^53', () => {
    const bdd = new BddManager();
    assert.equal(countSolutions(bdd, bdd.or(bdd.variable(0), bdd.variable(99)), 100), 3n << 98n);
  });

  it('stops at its node limit, at its deadline and when cancelled, and stays usable', () => {
    const small = new BddManager(new Budget(), 5000);
    assert.throws(() => explode(small, 20), { resource: 'memory' });
    small.collect([]);
    assert.equal(countSolutions(small, explode(small, 4), 8), 16n);
    assert.throws(() => explode(new BddManager(new Budget(0)), 20), BudgetExceeded);
    assert.throws(() => explode(new BddManager(new Budget(60, () => true)), 20), Cancelled);
  });
});
