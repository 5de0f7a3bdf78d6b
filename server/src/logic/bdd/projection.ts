import { type Bdd, type BddManager, FALSE, not, TRUE } from './manager';

/**
 * The compatible projection (Lin, "Synthesis of VLSI Designs with Symbolic Techniques", section 5.4): of all the
 * values of `variables` that a relation allows for a point of its other variables, it keeps only the least, with the
 * top variable as the most significant. Points that allow the same values get the same one, so for an equivalence
 * relation it maps each class to one member.
 */
export function compatibleProjection(bdd: BddManager, relation: Bdd, variables: Bdd): Bdd {
  const known = new Map<number, Bdd>();
  const project = (f: Bdd, rest: Bdd): Bdd => {
    if (f === FALSE || rest === TRUE) return f;
    const key = f * 2 ** 16 + bdd.level(rest);
    let result = known.get(key);
    if (result !== undefined) return result;
    const level = Math.min(bdd.level(f), bdd.level(rest));
    const [low, high] = [bdd.lowAt(f, level), bdd.highAt(f, level)];
    if (level < bdd.level(rest)) result = bdd.node(level, project(low, rest), project(high, rest));
    else {
      const below = bdd.high(rest);
      const zeroIsAllowed = bdd.exists(low, below);
      result = bdd.node(
        level,
        project(low, below),
        zeroIsAllowed === TRUE ? FALSE : bdd.and(not(zeroIsAllowed), project(high, below)),
      );
    }
    known.set(key, result);
    return result;
  };
  return project(relation, variables);
}
