// The load benchmark's simulated printers, in a process of their own. It obeys messages from its parent.
import { type SimulatedPrinter, startSimulatedPrinter } from '../adapters/printers/simulated/index.js';

const printers: SimulatedPrinter[] = [];

const ORDERS = {
  async start(count: number) {
    for (let index = 0; index < count; index++) {
      const type = index % 2 ? 'moonraker' : 'octoprint';
      printers.push(await startSimulatedPrinter({ type, manual: true, speed: 1, heatingSeconds: 0 }));
    }
    return printers.map(({ host }) => host);
  },
  finish: (index: number) => printers[index].finish(),
  empty: (index: number) => printers[index].clearBed(),
  lastStart: (index: number) => printers[index].record.starts.at(-1)?.at ?? 0,
  wrongStarts: () => printers.flatMap(({ record }) => record.starts).filter(({ bedOccupied }) => bedOccupied).length,
  /** Of each kind of host, half refuse connections and half take them and never answer. */
  async cutOff(count: number) {
    for (const [index, printer] of printers.slice(-count).entries()) {
      if (index % 4 < 2) await printer.close();
      else printer.inject('host-hangs');
    }
  },
};

export type PrinterOrders = typeof ORDERS;

process.on('message', async ({ id, name, value }: { id: number; name: keyof PrinterOrders; value: number }) => {
  process.send?.({ id, result: await ORDERS[name](value) });
});
process.on('disconnect', () => process.exit());
