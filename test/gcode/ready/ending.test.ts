import { expect, it } from 'vitest';
import { FILES, read } from './fixtures.js';

const endingWith = (end: string) => FILES.prusa.replace('M104 S0\nM140 S0', end);

it.each([
  ['M140 S0', 'leaves the nozzle hot when it ends. Add M104 S0'],
  ['M104 S150\nM140 S0\nSET_FAN_SPEED FAN=a SPEED=0', 'leaves the nozzle hot'],
  ['M104 S0', 'leaves the bed hot when it ends. Add M140 S0'],
  ['TIMELAPSE_TAKE_FRAME\nG1 X5 Y190 E1', 'leaves the nozzle hot'],
])('refuses a file that ends with %j', async (end, cause) => {
  await expect(read(endingWith(end))).rejects.toThrow(cause);
});

it.each(['print_end', 'TURN_OFF_HEATERS', 'M98 P"end.g"', 'M0', 'M104 T1 S0\nM140 S0', 'G10 P0 S-273.1\nM140 S0'])(
  'takes a file that ends with %j',
  async (end) => {
    expect(await read(endingWith(end))).toMatchObject({ nozzleTemperature: 215 });
  },
);
