import { FAULTS, type FaultName, faultsOf, startSimulatedPrinter } from '../../adapters/printers/simulated/index.js';

/** For each printer in each tick. */
const FAULT_CHANCE = 0.065;
/** While one of these holds, the host writes down nothing lasting of a print that begins. */
const UNRECORDED: FaultName[] = ['host-down', 'klipper-link-lost', 'history-missed', 'no-print-counter'];
/** These wipe what little there was. */
const WIPES: Record<string, FaultName[]> = {
  moonraker: ['klipper-restart', 'klipper-absent', 'printer-off', 'power-cut', 'firmware-halt', 'old-complete'],
  octoprint: ['files-deleted', 'host-restart', 'host-down', 'power-cut', 'record-late', 'printer-off', 'firmware-halt'],
};
const NEED_A_PRINT: FaultName[] = ['person-pauses', 'person-cancels', 'print-fails'];

/** A simulated printer that ends its prints and misbehaves by the tick. `count` is told of each fault that strikes. */
export async function startMachine(index: number, { dice, note, count, ejects }) {
  const id = `p${index}`;
  const type = index % 2 === 0 ? 'moonraker' : 'octoprint';
  const printer = await startSimulatedPrinter({ type, manual: true, heatingSeconds: 0, selfEjecting: ejects });
  const { starts, ends } = printer.record;
  const ticksLeft = new Map<FaultName, number>();
  const waiting = new Set<FaultName>();
  let print = { number: 0, ticksLeft: 0 };
  let unrecorded: object | undefined;

  function inject(fault: FaultName) {
    const { state } = printer.look();
    if (printer.hasFault(fault) || (NEED_A_PRINT.includes(fault) && state === 'idle')) return;
    if (fault === 'person-starts') {
      const blind = UNRECORDED.some((name) => printer.hasFault(name));
      // Nobody starts a print under the hands of the operator who is clearing the bed.
      if (machine.attended || !printer.startPrint()) return;
      unrecorded = blind ? starts.at(-1) : undefined;
    } else printer.inject(fault);
    if (unrecorded && WIPES[type].includes(fault)) machine.traceless.add(unrecorded);
    note(`${id} fault ${fault}`);
    const { kind } = FAULTS[fault];
    if (kind === 'once') waiting.add(fault);
    else count(fault);
    const long = dice.chance(fault === 'start-late' ? 0.7 : 0.08);
    if (kind === 'lasting') ticksLeft.set(fault, long ? dice.between(15, 50) : dice.between(1, 6));
  }

  async function heal(fault: FaultName) {
    const before = new Set([...starts, ...ends]);
    note(`${id} healed ${fault}`);
    ticksLeft.delete(fault);
    printer.heal(fault);
    if (fault !== 'start-late') return;
    // Promises only, so that no request from the network can come in between.
    for (let turn = 0; turn < 5; turn++) await null;
    for (const entry of [...starts, ...ends]) if (!before.has(entry)) machine.late.add(entry);
  }

  function runPrint() {
    if (print.number !== starts.length) {
      print = { number: starts.length, ticksLeft: dice.between(2, 8) };
      note(`${id} began ${JSON.stringify(starts.at(-1))}`);
    }
    if (printer.look().state !== 'printing' || printer.hasFault('stall') || print.ticksLeft-- > 0) return;
    note(`${id} finished`);
    printer.finish();
  }

  const machine = {
    id,
    ejects,
    printer,
    record: printer.record,
    /** The operator is at this printer. */
    attended: false,
    /** What a start did after its host had held it back. */
    late: new Set<object>(),
    /** Other people's prints of which the host has no trace. */
    traceless: new Set<object>(),
    async tick(withFaults: boolean) {
      runPrint();
      for (const fault of waiting) if (!printer.hasFault(fault) && waiting.delete(fault)) count(fault);
      for (const [fault, left] of ticksLeft) {
        if (withFaults && left > 0) ticksLeft.set(fault, left - 1);
        else await heal(fault);
      }
      if (withFaults && dice.chance(FAULT_CHANCE))
        inject(dice.chance(0.06) ? 'person-starts' : dice.pick(faultsOf(type)));
      if (withFaults) return;
      waiting.clear();
      printer.heal();
    },
  };
  return machine;
}
