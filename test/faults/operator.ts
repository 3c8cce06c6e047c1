import { jobOf } from './judge.js';

/** Does what the daemon's list of tasks asks for, and nothing else, and says only what is true at the printer. */
export function createOperator(machines, { dice, note }) {
  /** By job: the positions of the copies that the operator took as good, out of those that the printer made. */
  const kept = new Map<number, number[]>();
  /** The jobs of which the operator has said that they never printed. */
  const writtenOff = new Set<number>();
  const visits = new Map<string, Promise<unknown>>();

  /** A plate that the daemon calls finished is believed: the operator names only the copies that are bad. */
  function verdictOn(machine, job) {
    const end = machine.record.ends.find(({ file }) => jobOf(file) === job.id);
    if (!end) {
      writtenOff.add(job.id);
      return {};
    }
    const finished = end.outcome === 'finished';
    const positions = end.objects.map((_, position) => position);
    const share = finished ? (machine.ejects ? 1 : 0.93) : 0.15;
    if (!kept.has(job.id))
      kept.set(
        job.id,
        positions.filter(() => dice.chance(share)),
      );
    const keep = kept.get(job.id)!;
    if (!finished) return { keep };
    const reject = positions.filter((position) => !keep.includes(position));
    return job.state === 'finished' || (job.asks && dice.chance(0.5)) ? { reject, whole: true } : { keep, reject };
  }

  function answerFor(machine, job, decides: boolean) {
    const { whole, ...verdict } = verdictOn(machine, job) as { whole?: boolean };
    return { ...verdict, decision: job.asks && decides ? (whole ? 'accept' : 'reprint') : undefined };
  }

  async function clear(api, machine) {
    const { bed, job } = await api(`printers/${machine.id}`);
    const plate = job ? (await api(`jobs/${job.id}`)).plate : [];
    const open = plate.some(({ result }) => result === 'pending');
    const running = ['starting', 'printing', 'paused'].includes(job?.state);
    if (bed === 'clear' || running || !machine.printer.clearBed()) return;
    const answer = job ? { jobId: job.id, ...(open && answerFor(machine, job, dice.chance(0.7))) } : {};
    note(`${machine.id} operator clears ${JSON.stringify(answer)}`);
    await api(`printers/${machine.id}/clear-bed`, 'POST', answer);
  }

  async function decide(api, machine, jobId) {
    const job = await api(`jobs/${jobId}`);
    if (!job.asks || jobOf(machine.printer.look().file ?? '') === jobId) return;
    const answer = answerFor(machine, job, true);
    note(`${machine.id} operator decides job ${jobId} ${JSON.stringify(answer)}`);
    await api(`jobs/${jobId}/decision`, 'POST', answer);
  }

  function act(api, machine, { kind, text, jobId, partId }) {
    if (kind === 'bed') return clear(api, machine);
    if (kind === 'decision') return decide(api, machine, jobId);
    if (kind === 'part' && text.includes(' is held.')) return api(`parts/${partId}/release`, 'POST');
    if (kind === 'printer' && text.includes('Held.')) return api(`printers/${machine.id}/release`, 'POST');
    if (kind === 'printer' && text.includes('is paused')) machine.printer.resume();
    return undefined;
  }

  async function visit(api, machine, task) {
    if (machine) machine.attended = true;
    try {
      await act(api, machine, task);
    } catch (error) {
      note(`${machine?.id ?? ''} operator was refused: ${error}`);
    }
    if (machine) machine.attended = false;
  }

  return {
    kept,
    writtenOff,
    /** Begins some of the tasks, one at a time for each printer. */
    work(api, tasks) {
      for (const task of tasks) {
        const place = task.printerId ?? `part ${task.partId}`;
        if (visits.has(place) || dice.chance(0.5)) continue;
        const machine = machines.find(({ id }) => id === task.printerId);
        visits.set(
          place,
          visit(api, machine, task).then(() => visits.delete(place)),
        );
      }
    },
    rest: () => Promise.all(visits.values()),
  };
}
