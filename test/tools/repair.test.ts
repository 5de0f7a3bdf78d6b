import assert from 'node:assert/strict';
import { fixturePath } from '../support/designs';
import { repaired } from '../support/repairs';

describe("repairs under ABC's cec", () => {
  for (const at of ['inputs', 'outputs', 's', 'a,b', 'a,outputs'])
    it(`repairs at ${at}`, () =>
      assert.ok(repaired(fixturePath('select.blif'), fixturePath('select_new.pla'), '--at', at).repaired));
});
