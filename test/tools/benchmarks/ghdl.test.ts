import assert from 'node:assert/strict';
import { convertMachine } from '../../../server/src/features/rewrite/convert';
import { scratchFile } from '../../support/cli';
import { open } from '../../support/designs';
import { benchmark, KISS_ANSWERS } from '../../support/shared';
import { tool } from '../../support/tools';

describe('converted tables under GHDL', () => {
  it('accepts every public table as VHDL-93', () => {
    for (const name of Object.keys(KISS_ANSWERS)) {
      const source = open(benchmark(`kiss2/${name}.kiss2`), `${name}.kiss2`);
      assert.equal(
        tool(
          'ghdl',
          '-s',
          '--std=93',
          scratchFile('table.vhd', convertMachine(source, source.machines[0].machine, 'a.vhd')),
        ),
        '',
      );
    }
  });
});
