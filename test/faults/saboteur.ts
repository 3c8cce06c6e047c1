import { execFileSync } from 'node:child_process';
import { startDaemonProcess } from './daemon-process.js';
import { ANY_MOMENT, STEPS } from './steps.js';

const DAY_MS = 86_400_000;
const JUMPS_MS = [90_000, 3_600_000, 2 * DAY_MS, 400 * DAY_MS];
/** If the chosen step does not come up in this many ticks, the kill comes from outside. */
const STEP_TICKS = 60;
const TROUBLES = ['slicer-dies', 'clock-forward', 'database-full', 'slicer-hangs', 'clock-back', 'disk-full'];
const MOMENTS = [...STEPS, ANY_MOMENT, ANY_MOMENT];

/**
 * Runs the daemon, does it harm, and starts it again after each death. `fileLimit` allows the `disk-full` fault,
 * which needs Linux's prlimit. `firstKill` is the place in the list of moments to begin at.
 */
export async function startSaboteur(
  { copy, data, realEngine, fileLimit, firstKill },
  { dice, note, count, violations },
) {
  const troubles = TROUBLES.filter((name) => fileLimit || name !== 'disk-full');
  let clockShift = 0;
  let troubleNumber = 0;
  let doom: { step: string; ticksLeft: number } | null = null;
  let full: { ticksLeft: number; heal(): unknown } | null = null;
  let downTicks: number | null = null;
  const start = () => startDaemonProcess(copy, { data, realEngine, clockShift }, { note, struck: count });

  /** Every write to a file then fails with EFBIG: the database's, the inbox's and the slicer's alike. */
  function limitFiles(limit: string) {
    try {
      execFileSync('prlimit', [`--pid=${saboteur.daemon.pid}`, `--fsize=${limit}:`], { stdio: 'ignore' });
    } catch (error) {
      // The daemon may have reached the step at which it dies.
      if (!doom) throw error;
    }
  }

  async function noteDeath() {
    const { signal, output } = await saboteur.daemon.ended;
    if (doom && signal === 'SIGKILL') {
      note(`killed: ${doom.step}`);
      count(`killed: ${doom.step}`);
      saboteur.kills++;
    } else violations.push(`the daemon crashed:\n${output}`);
    [doom, full, downTicks] = [null, null, dice.between(0, 8)];
  }

  const saboteur = {
    daemon: await start(),
    kills: 0,
    /** Whether the daemon is up, with no kill on its way. */
    calm: () => saboteur.daemon.alive() && !doom,
    async tick() {
      const { daemon } = saboteur;
      if (daemon.alive() && full && full.ticksLeft-- <= 0) {
        note('there is room again');
        await full.heal();
        full = null;
      }
      if (daemon.alive() && doom && doom.ticksLeft-- <= 0) {
        await daemon.tell({ dieAt: null });
        if (daemon.alive()) doom.step = ANY_MOMENT;
        await daemon.kill();
      }
      if (daemon.alive()) return;
      if (downTicks === null) await noteDeath();
      if (downTicks!-- > 0) return;
      downTicks = null;
      saboteur.daemon = await start();
    },
    async planKill() {
      const step = MOMENTS[(firstKill + saboteur.kills) % MOMENTS.length];
      doom = { step, ticksLeft: STEP_TICKS };
      await saboteur.daemon.tell({ dieAt: step });
      if (step === ANY_MOMENT) setTimeout(saboteur.daemon.kill, dice.between(0, 1000));
    },
    async makeTrouble() {
      const { daemon } = saboteur;
      const trouble = troubles[troubleNumber++ % troubles.length];
      note(`fault ${trouble}`);
      if (trouble.startsWith('slicer')) {
        // Several in a row get past the second try, to the search for a part or a printer to blame.
        return daemon.tell({ slicerFaults: Array(realEngine ? 1 : dice.between(1, 3)).fill(trouble) });
      }
      if (trouble.startsWith('clock')) {
        clockShift += dice.pick(JUMPS_MS) * (trouble === 'clock-back' ? -1 : 1);
        await daemon.tell({ clockShift });
      } else {
        await full?.heal();
        const fill = (on: boolean) =>
          trouble === 'disk-full' ? limitFiles(on ? '0' : 'unlimited') : daemon.tell({ databaseFull: on });
        full = { ticksLeft: dice.between(2, 8), heal: () => fill(false) };
        await fill(true);
      }
      return count(trouble);
    },
    async startSecondDaemon() {
      const second = await start();
      await second.kill();
      const { output } = await second.ended;
      if (second.url || !output.includes('Another Plateherd'))
        violations.push(`a second daemon was let in:\n${output}`);
      count('second-daemon');
    },
  };
  return saboteur;
}
