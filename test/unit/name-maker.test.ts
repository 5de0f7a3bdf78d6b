import assert from 'node:assert/strict';
import { NameMaker } from '../../server/src/model/name-maker';

const made = (maker, wanted) =>
  wanted
    .split(' ')
    .map((name) => maker.make(name))
    .join(' ');

describe('the name maker', () => {
  it('numbers an identifier past those that are taken', () => {
    assert.equal(made(new NameMaker(['a', 'a_2']), 'a a b b'), 'a_1 a_3 b b_1');
  });

  it('numbers labels from their second use, in a copy too', () => {
    const maker = NameMaker.forLabels();
    assert.equal(made(maker, 'a b a a'), 'a b a#2 a#3');
    assert.equal(made(maker.copy(), 'a b'), 'a#4 b#2');
    assert.equal(made(maker, 'a'), 'a#4');
  });
});
