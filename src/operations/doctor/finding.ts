import { messageOf } from '../../common/errors.js';

/** The result of one check. Anything but `ok` says what to do. */
export interface Finding {
  subject: string;
  /** `warning`: the farm can print, but somebody should look. */
  level: 'ok' | 'warning' | 'problem';
  text: string;
}

export type Verdict = Omit<Finding, 'subject'>;

export const ok = (text: string): Verdict => ({ level: 'ok', text });
export const warning = (text: string): Verdict => ({ level: 'warning', text });
export const problem = (text: string): Verdict => ({ level: 'problem', text });

/** Runs a check. One that throws has found a problem, which `remedy` may add to. */
export async function examine(subject: string, check: () => Verdict | Promise<Verdict>, remedy = ''): Promise<Finding> {
  try {
    return { subject, ...(await check()) };
  } catch (error) {
    return { subject, ...problem(`${messageOf(error).replace(/\.?$/, '.')} ${remedy}`.trim()) };
  }
}
