import { ConflictError, InputError } from '../../common/errors.js';
import type { Store } from '../../store/store.js';
import type { CopyRecord, JobRecord } from '../records.js';
import { copiesOf, isUnsettled } from './queries.js';
import type { Decision, Verdict } from './settle.js';

/** Refuses an answer about a job that would not do what it seems to say. */
export function checkVerdict(store: Store, job: JobRecord, answer: Verdict & { decision?: Decision }): void {
  const { reject, keep, decision } = answer;
  const copies = copiesOf(store, job.id);
  const named = [...(reject ?? []), ...(keep ?? [])];
  for (const position of named) {
    if (!copies[position])
      throw new InputError(`The plate has no copy ${position}; they run 0 to ${copies.length - 1}.`);
    if (reject?.includes(position) && keep?.includes(position)) {
      throw new InputError(`Copy ${position} cannot be both kept and rejected.`);
    }
  }
  if (copies.some((copy) => contradicts(copy, answer))) {
    throw new ConflictError(`Job ${job.id} was settled with another verdict. Change the quantity to make up for it.`);
  }
  if (decision || copies.every((copy) => !isUnsettled(copy) || named.includes(copy.position))) return;
  if (job.state === 'finished' && keep && !reject) {
    throw new InputError(`Job ${job.id} finished, so every copy is kept unless "reject" names it.`);
  }
  if (job.state === 'failed' && reject && !keep) {
    throw new InputError(`Job ${job.id} failed, so every copy is printed again unless "keep" names it.`);
  }
}

/** A copy that was cancelled in mid-print is not whole, whatever is said of it. */
function contradicts(copy: CopyRecord, { keep = [], reject = [] }: Verdict): boolean {
  if (isUnsettled(copy) || copy.result === 'excluded') return false;
  return (copy.result === 'good' ? reject : keep).includes(copy.position);
}
