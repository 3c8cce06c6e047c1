import { expect } from 'vitest';
import { ACTOR } from '../../support/farm.js';

const FATES = { accept: 'good', reprint: 'returned', drop: 'dropped' };
const FILAMENTS = [{ material: 'PLA' }, { material: 'PLA', colour: 'red' }, { material: 'PETG' }];

/**
 * What can happen to a farm, as name: [weight, what it can happen to now, what happens]. Each is done to the farm and
 * written in the ledger. `shop` holds what is true of each printer.
 */
export function eventsOf({ rig, ledger, shop, dice, approval }) {
  const always = () => [null];
  const live = () => ledger.orders.filter(({ state }) => state !== 'cancelled');
  const open = () => live().filter(({ id }) => rig.farm.view.order(id).closedAt === null);
  const liveParts = () => live().flatMap(({ parts }) => parts);
  const printers = (state?) => () => shop.printers.filter(({ machine }) => !state || machine.look().state === state);
  const reachable = (state) => () => printers(state)().filter(({ offline }) => !offline);
  const onBed = ({ id }) => [...ledger.plates.values()].find((plate) => plate.printerId === id && !plate.cleared);
  const outcomeOf = ({ printerId, file }) =>
    rig.machines[printerId].record.ends.find((end) => end.file === file)?.outcome;
  const mayBeNamed = ({ fate }) => ['on bed', 'undecided', 'excluded'].includes(fate);
  const someOf = ({ copies }, share) => [...copies.keys()].filter((at) => dice.chance(share) && mayBeNamed(copies[at]));
  /** A switch that is off is seldom thrown, and one that is on soon comes back. */
  const switches = (key) => () => shop.printers.filter((printer) => printer[key] || dice.chance(0.15));

  async function place(breaks = false) {
    const order = {
      state: approval ? 'approval' : 'active',
      id: 0,
      parts: [],
      printers: dice.chance(0.2) ? ['a'] : undefined,
    };
    const files = Array.from({ length: 2 }, (_, index) => ({
      file: `${breaks && index === 0 ? 'BAD' : 'PART'}${ledger.parts.size + index}.stl`,
      size: dice.pick([
        [50, 50, 1],
        [90, 90, 1],
      ]),
      quantity: dice.between(1, 7),
      ...(dice.chance(0.8) ? FILAMENTS[0] : dice.pick(FILAMENTS)),
    }));
    order.parts = files.map((file) => ({ ...file, order, failures: 0, held: false }));
    for (const part of order.parts) ledger.parts.set(part.file.replace('.stl', ''), part);
    order.id = await rig.order(files, { printers: order.printers });
    for (const [index, { id }] of rig.farm.view.order(order.id).parts.entries()) order.parts[index].id = id;
    ledger.orders.push(order);
  }

  function setState(order, state) {
    rig.farm.setOrderState(order.id, state, ACTOR);
    if (state === 'cancelled') ledger.cancel(order);
    order.state = state;
  }

  async function changeQuantity(part) {
    const quantity = Math.max(1, ledger.bound(part) + dice.between(-1, 4));
    const change = rig.farm.changePart(part.id, { quantity }, ACTOR);
    if (quantity < ledger.bound(part)) return expect(change).rejects.toThrow('done or under way');
    part.quantity = quantity;
    return change;
  }

  async function clear(printer) {
    const plate = onBed(printer);
    if (!plate) return rig.clear(printer.id);
    const outcome = outcomeOf(plate);
    // OctoPrint cannot tell a failure from a cancel unless its websocket was up.
    const asks = outcome === 'cancelled' || (outcome === 'failed' && rig.printer(printer.id).job.state === 'cancelled');
    const verdict = outcome === 'finished' ? { reject: someOf(plate, 0.3) } : { keep: someOf(plate, 0.2) };
    const decision = asks && dice.chance(0.3) ? dice.pick(Object.keys(FATES)) : undefined;
    await rig.clear(printer.id, { jobId: plate.id, decision, ...verdict });
    ledger.settle(
      plate,
      verdict,
      FATES[decision] ?? (asks ? 'undecided' : outcome === 'finished' ? 'good' : 'rejected'),
    );
    plate.cleared = true;
  }

  async function decide(plate) {
    const answer = { decision: dice.pick(Object.keys(FATES)), keep: someOf(plate, 0.2) };
    await rig.farm.decideJob(plate.id, answer, ACTOR);
    ledger.settle(plate, answer, FATES[answer.decision]);
  }

  async function cancelCopy(plate) {
    const position = dice.between(0, plate.copies.length - 1);
    await rig.farm.cancelCopy(plate.id, position, ACTOR);
    plate.copies[position].fate = 'excluded';
  }

  function load(printer) {
    printer.loaded = printer.loaded.material === 'PLA' ? dice.pick(FILAMENTS) : FILAMENTS[0];
    rig.farm.loadFilament(printer.id, { ...printer.loaded, grams: dice.chance(0.2) ? 30 : null }, ACTOR);
  }

  function releasePart(part) {
    rig.farm.releasePart(part.id, ACTOR);
    Object.assign(part, { held: false, failures: 0 });
  }

  const flip = (key, apply) => (thing) => {
    thing[key] = !thing[key];
    apply(thing, thing[key]);
  };
  const questions = () =>
    [...ledger.plates.values()].filter((plate) => {
      const seen = outcomeOf(plate) === 'cancelled' && rig.farm.view.job(plate.id).state === 'cancelled';
      return plate.copies.some(({ fate }) => fate === 'undecided' || (fate === 'on bed' && seen));
    });
  const dates = () => ({ priority: dice.between(0, 3), due: Date.now() + dice.between(-1, 48) * 3_600_000 });

  return {
    order: [5, always, () => place()],
    'order a part that breaks the slicer': [1, always, () => place(true)],
    'hold an order': [2, live, (order) => setState(order, 'held')],
    'release or approve an order': [
      8,
      () => live().filter(({ state }) => state !== 'active'),
      (order) => setState(order, 'active'),
    ],
    'cancel an order': [1.5, open, (order) => setState(order, 'cancelled')],
    'change a quantity': [4, liveParts, changeQuantity],
    'change priority and date': [2, live, ({ id }) => rig.farm.changeOrder(id, dates(), ACTOR)],
    'release a part': [3, () => liveParts().filter(({ held }) => held), releasePart],
    'release a printer': [
      6,
      () => shop.printers.filter(({ id }) => rig.printer(id).hold),
      ({ id }) => rig.farm.releasePrinter(id, ACTOR),
    ],
    finish: [10, printers('printing'), ({ machine }) => machine.finish()],
    fail: [5, printers('printing'), ({ machine }) => machine.fail()],
    'cancel at the printer': [5, printers('printing'), ({ machine }) => machine.cancel()],
    'cancel a copy': [
      4,
      () =>
        reachable('printing')()
          .map(onBed)
          .filter((plate) => plate && !outcomeOf(plate)),
      cancelCopy,
    ],
    'clear a bed': [25, () => reachable('idle')().filter(({ id }) => rig.printer(id).bed === 'occupied'), clear],
    decide: [4, questions, decide],
    "someone else's print": [1.5, printers('idle'), ({ machine }) => machine.startPrint()],
    'load filament': [2, printers(), load],
    'go offline or return': [
      3,
      switches('offline'),
      flip('offline', ({ machine }, on) => machine[on ? 'inject' : 'heal']('network-down')),
    ],
    maintenance: [
      3,
      switches('maintenance'),
      flip('maintenance', ({ id }, on) => rig.farm.setMaintenance(id, on, ACTOR)),
    ],
    'pause a printer': [3, switches('paused'), flip('paused', ({ id }, on) => rig.farm.setDispatch(id, on, ACTOR))],
    'pause the farm': [
      shop.paused ? 10 : 1,
      () => [shop],
      flip('paused', (_, on) => rig.farm.setDispatch(null, on, ACTOR)),
    ],
    restart: [1.5, always, () => rig.restart()],
  };
}
