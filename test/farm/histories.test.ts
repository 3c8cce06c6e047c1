import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createDice } from '../faults/dice.js';
import { eventsOf } from '../faults/histories/events.js';
import { createLedger, PART_FAILURES } from '../faults/histories/ledger.js';
import { testFarm } from '../support/farm.js';
import { quickSlicer } from '../support/quick-slicer.js';

const SEEDS = Array.from({ length: Number(process.env.PLATEHERD_HISTORIES ?? 4) }, (_, index) => index + 1);
const EVENTS = 100;
const PRINTERS = [{ id: 'a' }, { id: 'b', type: 'octoprint', objectLabels: 'm486' }, { id: 'c' }];

const slicer = () =>
  quickSlicer(({ objects }) => {
    if (!objects.some(({ label }) => label.startsWith('BAD'))) return;
    throw Object.assign(new Error('the engine crashed'), { name: 'SliceError' });
  });

/** Whether the farm has caught up with the printer, and has done all that it can for it. */
function atRest(rig, { id, machine, offline }) {
  const { state, job, next, nextWaitsFor } = rig.printer(id);
  const truth = machine.look();
  const printing = job?.state === 'printing';
  if (state !== (offline ? 'offline' : truth.state) || job?.state === 'starting') return false;
  if (!offline && printing !== (truth.file?.startsWith('plateherd') ?? false)) return false;
  return !next || (next.state === 'ready' && nextWaitsFor !== null);
}

function labelsOf(rig, job) {
  return job ? (readFileSync(rig.farm.gcodePath(job.id), 'utf8').match(/(?<=NAME=)\w+/g) ?? []) : [];
}

function checkStart({ copies }, printer, shop) {
  expect([printer.paused, printer.maintenance, shop.paused]).not.toContain(true);
  for (const { part } of copies) {
    expect(part).toMatchObject({ held: false, material: printer.loaded.material, order: { state: 'active' } });
    expect([undefined, printer.loaded.colour]).toContain(part.colour);
    expect(part.order.printers ?? [printer.id]).toContain(printer.id);
  }
}

function checkCounts(rig, ledger, shop) {
  const sliced = shop.printers.flatMap(({ id }) => labelsOf(rig, rig.printer(id).next));
  for (const order of ledger.orders) {
    const view = rig.farm.view.order(order.id);
    for (const [index, part] of order.parts.entries()) {
      const shown = view.parts[index];
      // When such a part first meets the slicer is the scheduler's choice.
      if (part.file.startsWith('BAD')) part.held = shown.hold?.includes('breaks the slicer') ?? false;
      expect(shown).toMatchObject(ledger.countsOf(part, sliced));
    }
    const { done, inProgress, waiting, held, cancelled } = view;
    expect(done + inProgress + waiting + held + cancelled).toBe(order.parts[0].quantity + order.parts[1].quantity);
    expect(view.closedAt === null).toBe(inProgress + waiting + held > 0);
  }
}

test.each(SEEDS)('every copy is accounted for after each event of history %i', async (seed) => {
  const approval = seed % 3 === 0;
  const scheduling = { approval, partFailures: PART_FAILURES, graceSeconds: 0.5 };
  const rig = await testFarm({ printers: PRINTERS, settings: { scheduling }, slicer: slicer() });
  const shop = { printers: PRINTERS.map(({ id }) => ({ id, machine: rig.machines[id], loaded: { material: 'PLA' } })) };
  const [ledger, dice, history] = [createLedger(), createDice(seed), []];

  while (history.length < EVENTS) {
    const possible = Object.entries(eventsOf({ rig, ledger, shop, dice, approval })).flatMap(
      ([name, [weight, targets, happen]]) => {
        const those = targets();
        return those.length > 0 ? Array(2 * weight).fill({ name, happen: () => happen(dice.pick(those)) }) : [];
      },
    );
    const { name, happen } = dice.pick(possible);
    history.push(name);
    try {
      await happen();
      await rig.until(() => !rig.farm.busy() && shop.printers.every((printer) => atRest(rig, printer)));
      for (const printer of shop.printers) {
        for (const plate of ledger.enter(printer.id, printer.machine.record)) checkStart(plate, printer, shop);
      }
      checkCounts(rig, ledger, shop);
    } catch (error) {
      throw new Error(`After ${history.join(', ')}`, { cause: error });
    }
  }

  const starts = shop.printers.flatMap(({ machine }) => machine.record.starts).filter(({ by }) => by === 'api');
  expect(starts.filter(({ bedOccupied }) => bedOccupied)).toEqual([]);
  expect(starts).toHaveLength(ledger.plates.size);
  expect(starts.length).toBeGreaterThan(0);
});
