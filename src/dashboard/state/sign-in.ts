import { messageOf } from '../../common/errors.js';
import type { Caller } from '../types.js';
import { ApiError, read, send } from './api.js';
import { replaceRoute } from './route.js';
import { sessionMark, setCaller, signInProblem } from './session.js';

const RETRY_MS = 3000;

/** Opens a session, or throws the daemon's reason. */
export async function signIn(credentials: { token: string } | { name: string; password: string }): Promise<void> {
  setCaller(await send<Caller>('POST', 'session', credentials));
}

/** Ends the session on the daemon too. */
export async function signOut(): Promise<void> {
  await send('DELETE', 'session');
  setCaller(null);
}

/** Signs in by the link in the address, or goes on with this browser's session. */
export async function resumeSession(): Promise<void> {
  const token = /^#token=(.+)$/.exec(location.hash)?.[1];
  let problem: string | null = null;
  if (token) {
    replaceRoute('#/');
    try {
      return await signIn({ token: decodeURIComponent(token) });
    } catch (error) {
      problem = `The sign-in link did not work. ${messageOf(error)}`;
    }
  }
  if (sessionMark.value === 'closed') return setCaller(null, problem);
  try {
    setCaller(await read<Caller>('session'));
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) return setCaller(null, problem);
    signInProblem.value = messageOf(error);
    setTimeout(resumeSession, RETRY_MS);
  }
}
