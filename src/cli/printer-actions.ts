import type { Command } from 'commander';
import { InputError } from '../common/errors.js';
import { counted } from '../common/text.js';
import type { JobDetailView, JobView } from '../farm/views/jobs.js';
import type { PrinterView } from '../farm/views/printers.js';
import { remoteCommand } from './client.js';
import { idOf } from './ids.js';
import { number } from './options.js';
import { printTable } from './print.js';

const at = (printer: string, route: string): string => `printers/${encodeURIComponent(printer)}/${route}`;

/** People count copies from 1, and the API from 0. */
const position = (text: string): number => number({ min: 1, whole: true })(text) - 1;
const positions = (text: string): number[] => text.split(',').map(position);

function onOrOff(word: string, on: string, off: string): boolean {
  if (word !== on && word !== off) throw new InputError(`Say ${on} or ${off}, not ${word}.`);
  return word === on;
}

function checkCopies({ id, copies }: JobView, named: number[]): void {
  const stray = named.find((place) => place >= copies);
  if (stray === undefined) return;
  throw new InputError(`Job ${id} has ${counted(copies, 'copy', 'copies')}, so there is no copy ${stray + 1}.`);
}

type Verdict = { reject?: number[]; keep?: number[]; decision?: string };

/** Refuses a verdict that would not do what it seems to say, in the numbers that people use. */
function checkVerdict(job: JobView, { reject, keep, decision }: Verdict): void {
  checkCopies(job, [...(reject ?? []), ...(keep ?? [])]);
  const both = reject?.find((place) => keep?.includes(place));
  if (both !== undefined) throw new InputError(`Copy ${both + 1} cannot be both kept and rejected.`);
  if (decision) return;
  if (job.state === 'finished' && !reject) {
    throw new InputError(`Job ${job.id} finished, so every copy is kept unless --reject names it.`);
  }
  if (job.state === 'failed' && !keep) {
    throw new InputError(`Job ${job.id} failed, so every copy is printed again unless --keep names it.`);
  }
}

/** The daily actions on beds, printers and jobs. */
export function addPrinterActions(program: Command, printer: Command): void {
  remoteCommand<Verdict>(
    program,
    'clear <printer>',
    "say that a printer's bed is empty",
    async (call, [id], { reject, keep, decision }) => {
      const job = reject || keep ? (await call<PrinterView>('GET', `printers/${encodeURIComponent(id)}`)).job : null;
      if (job) checkVerdict(job, { reject, keep, decision });
      const { next } = await call<PrinterView>('POST', at(id, 'clear-bed'), { jobId: job?.id, reject, keep, decision });
      console.log(`The bed of ${id} is clear.${next ? ` Job ${next.id} is next.` : ''}`);
    },
  )
    .option('--reject <copies>', 'bad copies, such as 2,5; `plateherd job show` numbers them', positions)
    .option('--keep <copies>', 'good copies of a plate that did not finish', positions)
    .option('--decision <what>', 'for a cancelled print: reprint, accept or drop');

  type Spool = { colour?: string; grams?: number };
  remoteCommand<Spool>(
    program,
    'load <printer> <material>',
    'say what filament is in a printer',
    async (call, [id, material], { colour, grams }) => {
      await call('PUT', at(id, 'filament'), { material, colour, grams });
      console.log(`${id} has ${[colour, material.toUpperCase()].filter(Boolean).join(' ')}.`);
    },
  )
    .option('--colour <name>', 'its colour')
    .option('--grams <n>', 'what is on the spool', number());

  remoteCommand(
    program,
    'dispatch <pause|resume> [printer]',
    'stop or allow new starts, on one printer or all',
    async (call, [word, id]) => {
      const paused = onOrOff(word, 'pause', 'resume');
      await call('PUT', id ? at(id, 'dispatch') : 'dispatch', { paused });
      console.log(`Dispatch is ${paused ? 'paused' : 'on'} for ${id ?? 'the farm'}.`);
    },
  );

  remoteCommand(printer, 'maintenance <printer> <on|off>', 'begin or end maintenance', async (call, [id, word]) => {
    await call('PUT', at(id, 'maintenance'), { maintenance: onOrOff(word, 'on', 'off') });
    console.log(`Maintenance is ${word} for ${id}.`);
  });

  const verbs = {
    pause: 'pause its print',
    resume: 'resume its print',
    cancel: 'cancel its print',
    release: 'lift its hold',
  };
  for (const [verb, description] of Object.entries(verbs)) {
    remoteCommand(printer, `${verb} <printer>`, description, async (call, [id]) => {
      await call('POST', at(id, verb));
      console.log(`Sent ${verb} to ${id}.`);
    });
  }

  const job = program.command('job').description('look at a job, or decide on it');
  remoteCommand(job, 'show <job>', 'list the copies on its plate', async (call, [id]) => {
    const { printerId, state, plate } = await call<JobDetailView>('GET', `jobs/${idOf('job', id)}`);
    console.log(`Job ${id} on ${printerId} is ${state}.`);
    printTable(
      ['Copy', 'File', 'Order', 'Result'],
      plate.map((copy) => [copy.position + 1, copy.file, copy.orderName, copy.result]),
    );
  });
  remoteCommand(
    job,
    'decide <job> <reprint|accept|drop>',
    'say what becomes of its copies',
    async (call, [id, decision]) => {
      await call('POST', `jobs/${idOf('job', id)}/decision`, { decision });
      console.log(`Job ${id} is decided.`);
    },
  );
  remoteCommand(job, 'cancel-copy <job> <copy>', 'stop one copy in mid-print', async (call, [id, copy]) => {
    const place = idOf('copy', copy) - 1;
    checkCopies(await call<JobView>('GET', `jobs/${idOf('job', id)}`), [place]);
    await call('POST', `jobs/${idOf('job', id)}/copies/${place}/cancel`);
    console.log(`Copy ${copy} is cancelled, and will be printed again.`);
  });
}
