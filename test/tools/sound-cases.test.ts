import assert from 'node:assert/strict';
import type { Design } from '../support/generator/design';
import { judge } from '../support/generator/judge';
import { VHDL } from '../support/generator/vhdl';
import { SOUND_CASES, soundCase } from '../support/sound-cases';

/** Their state is a vector without an initial value. All others are compared from power-up, with no reset as well. */
const UNDEFINED_AT_POWER_UP = ['constant_as_initial_value', 'constant_in_generic_map'];

describe('the rewrites of the soundness cases under GHDL', () => {
  for (const name of SOUND_CASES) {
    it(`those of ${name} compile as VHDL-93, and behave as before`, () => {
      const powerUp = UNDEFINED_AT_POWER_UP.includes(name) ? 'undefined' : 'start';
      const design: Design = { name, text: soundCase(name), standard: '93', features: [], powerUp };
      const [{ failures }] = judge(VHDL, [design]);
      assert.deepEqual(
        failures.map(({ check, message }) => `${check}: ${message}`),
        [],
      );
    });
  }
});
