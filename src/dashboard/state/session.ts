import { signal } from '@preact/signals';
import { mayActAs } from '../../access/roles.js';
import type { Caller, Role } from '../types.js';
import { stored } from './stored.js';

/** Who is signed in: null for nobody, and undefined until that is known. */
export const caller = signal<Caller | null | undefined>(undefined);

/** Why the sign-in form is shown, if it was not asked for. */
export const signInProblem = signal<string | null>(null);

/** Scripts cannot see the cookie, and asking without one would put an error in the console. */
export const sessionMark = stored<'open' | 'closed'>('session', 'closed');

/** Whether the person who is signed in has at least this role. */
export function may(role: Role): boolean {
  return !!caller.value && mayActAs(caller.value, role);
}

/** Records who is signed in, or that nobody is and why. */
export function setCaller(who: Caller | null, problem: string | null = null): void {
  sessionMark.value = who ? 'open' : 'closed';
  signInProblem.value = problem;
  caller.value = who;
}
