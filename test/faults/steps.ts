/** Where a daemon can be made to kill itself. "Storing" is inside the transaction, and "stored" just after it. */
export const STEPS = [
  'file read',
  'storing order-received',
  'stored order-received',
  'planned',
  'sliced',
  'before upload',
  'after upload',
  'before start',
  'after start',
  'storing job-started',
  'storing job-finished',
  'stored job-finished',
  'storing clearing',
  'stored clearing',
  'after remove',
] as const;

export type Step = (typeof STEPS)[number];

/** The kill that comes from outside. */
export const ANY_MOMENT = 'any moment';

export const TOKEN = 'a-token-for-the-fault-run';
