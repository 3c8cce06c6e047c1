import { startSimulatedPrinter } from '../../../adapters/printers/simulated/index.js';
import { describeHostContract } from './contract.js';
import { TYPES } from './support.js';

for (const type of TYPES) {
  describeHostContract(`simulated ${type}`, type, async () => {
    const printer = await startSimulatedPrinter({ type, speed: 1, heatingSeconds: 0 });
    return {
      host: printer.host,
      restart: async () => printer.inject('host-restart'),
      cancelAtPrinter: async () => void printer.cancel(),
      setPower: async (on) => (on ? printer.heal('printer-off') : printer.inject('printer-off')),
      cancelledObjects: async () => printer.record.ends.at(-1)?.cancelledObjects ?? [],
      close: printer.close,
    };
  });
}
