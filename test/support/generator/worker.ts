/** A process that answers each list of seeds with their verdicts. */
import { judge } from './judge';
import { VHDL } from './vhdl';

process.on('message', (seeds: number[]) => process.send?.(judge(VHDL, seeds.map(VHDL.generate))));
