import assert from 'node:assert/strict';
import { cliJson, scratchFile } from '../support/cli';
import { fixturePath } from '../support/designs';
import { benchmark, benchmarkPath } from '../support/shared';
import { abc } from '../support/tools';

function repaired(circuit, spec, ...flags) {
  const path = scratchFile('repaired.blif');
  const result = cliJson('repair', circuit, spec, '-o', path, ...flags);
  assert.match(abc(`cec -n ${spec} ${path}`), /Networks are equivalent/);
  return result;
}

describe("repairs under ABC's cec", () => {
  const [rd73, rd53] = ['rd73', 'rd53'].map((name) => benchmarkPath(`functions/${name}.pla`));

  it('turns rd73 into rd53 with at most 5 literals', () => {
    assert.ok(repaired(rd73, rd53, '--at', 'inputs', '--map', 'o0=o2,o1=o1,o2=o0').literals <= 5);
  });

  it('does so with the outputs in their order too', () => assert.ok(repaired(rd73, rd53).repaired));

  for (const at of ['inputs', 'outputs', 's', 'a,b', 'a,outputs'])
    it(`repairs at ${at}`, () =>
      assert.ok(repaired(fixturePath('select.blif'), fixturePath('select_new.pla'), '--at', at).repaired));

  for (const name of ['z4ml', 'cm85a', 'f51m']) {
    it(`mends a lost row of ${name} at its outputs`, () => {
      const broken = scratchFile('broken.blif', benchmark(`functions/${name}.blif`).replace(/^[01-]+ 1\r?\n/m, ''));
      assert.ok(repaired(broken, benchmarkPath(`functions/${name}.blif`), '--at', 'outputs').patched.length > 0);
    });
  }
});
