import type { HardwareLanguage } from '../design';
import { blemishes } from './blemishes';
import { generate } from './generate';
import { simulate } from './ghdl';

export const VHDL: HardwareLanguage = { extension: '.vhd', oldestStandard: '93', generate, simulate, blemishes };
