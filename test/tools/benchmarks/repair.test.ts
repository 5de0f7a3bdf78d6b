import assert from 'node:assert/strict';
import { scratchFile } from '../../support/cli';
import { repaired } from '../../support/repairs';
import { benchmark, benchmarkPath } from '../../support/shared';

describe("repairs of public functions under ABC's cec", () => {
  const [rd73, rd53] = ['rd73', 'rd53'].map((name) => benchmarkPath(`functions/${name}.pla`));

  it('turns rd73 into rd53 with at most 5 literals', () => {
    assert.ok(repaired(rd73, rd53, '--at', 'inputs', '--map', 'o0=o2,o1=o1,o2=o0').literals <= 5);
  });

  it('does so with the outputs in their order too', () => assert.ok(repaired(rd73, rd53).repaired));

  for (const name of ['z4ml', 'cm85a', 'f51m']) {
    it(`mends a lost row of ${name} at its outputs`, () => {
      const broken = scratchFile('broken.blif', benchmark(`functions/${name}.blif`).replace(/^[01-]+ 1\r?\n/m, ''));
      assert.ok(repaired(broken, benchmarkPath(`functions/${name}.blif`), '--at', 'outputs').patched.length > 0);
    });
  }
});
