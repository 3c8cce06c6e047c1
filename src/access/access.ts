import { ConflictError, NotFoundError } from '../common/errors.js';
import { found } from '../farm/context.js';
import type { Store } from '../store/store.js';
import { createTable } from '../store/table.js';
import type { Caller, Role } from './roles.js';
import { hashOf, hashPassword, newSecret, passwordMatches } from './secrets.js';

const DAY_MS = 86_400_000;
export const SESSION_DAYS = 30;

export interface UserRecord {
  id: string;
  role: Role;
  password: string;
  createdAt: number;
}

export interface TokenRecord extends Caller {
  id: number;
  kind: 'api' | 'link' | 'session';
  hash: string;
  userId: string | null;
  /** A session that was opened with a token ends with that token. */
  parentHash: string | null;
  createdAt: number;
  expiresAt: number | null;
}

export type Credentials = { token: string } | { name: string; password: string };

/** Accounts, tokens and sessions. A secret is shown once, when it is made. */
export interface Access {
  /** Whom a token or session belongs to; null if it is unknown, revoked or expired. */
  identify(secret: string): Caller | null;
  /** Gives a new session's secret, or null if the credentials are wrong. */
  signIn(credentials: Credentials): Promise<string | null>;
  signOut(secret: string): void;
  users(): UserRecord[];
  addUser(name: string, role: Role, password: string): Promise<UserRecord>;
  /** Ends the account's sessions. */
  changeUser(name: string, changes: { role?: Role; password?: string }): Promise<UserRecord>;
  removeUser(name: string): void;
  tokens(): TokenRecord[];
  addToken(caller: Caller): { token: TokenRecord; secret: string };
  revokeToken(id: number): void;
  /** An administrator's secret for a sign-in link while there is no account: a token at first, then good for a day. */
  firstSecret(): string | null;
}

/** `fixed` are administrators' secrets that live outside the database, by name. */
export function createAccess(store: Store, now: () => number, fixed: Record<string, string | undefined>): Access {
  const users = createTable<UserRecord>(store.prepare, 'users');
  const tokens = createTable<TokenRecord>(store.prepare, 'tokens', { json: ['printers'] });
  const administrator = (name: string): Caller => ({ name, role: 'administrator', printers: null });
  const fixedByHash = new Map(
    Object.entries(fixed).flatMap(([name, secret]) => (secret ? [[hashOf(secret), name]] : [])),
  );

  function byHash(hash: string): (Caller & Partial<TokenRecord>) | null {
    const name = fixedByHash.get(hash);
    if (name) return administrator(name);
    const [token] = tokens.select('WHERE hash = ?', hash);
    const live = token && (token.expiresAt ?? Infinity) > now() && (!token.parentHash || byHash(token.parentHash));
    return live ? token : null;
  }

  function issue(
    kind: TokenRecord['kind'],
    caller: Caller,
    rest: Partial<TokenRecord> = {},
  ): ReturnType<Access['addToken']> {
    const secret = newSecret();
    const { name, role, printers } = caller;
    const unlinked = { userId: null, parentHash: null, expiresAt: null };
    tokens.remove('WHERE expiresAt < ?', now());
    const token = tokens.insert({
      kind,
      name,
      role,
      printers,
      hash: hashOf(secret),
      createdAt: now(),
      ...unlinked,
      ...rest,
    });
    return { token, secret };
  }

  const openSession = (caller: Caller, links: Partial<TokenRecord>): string =>
    issue('session', caller, { ...links, expiresAt: now() + SESSION_DAYS * DAY_MS }).secret;

  return {
    identify(secret) {
      const caller = byHash(hashOf(secret));
      return caller && { name: caller.name, role: caller.role, printers: caller.printers };
    },
    async signIn(credentials) {
      if ('token' in credentials) {
        const hash = hashOf(credentials.token);
        const caller = byHash(hash);
        if (!caller || caller.kind === 'session') return null;
        return openSession(caller, { parentHash: caller.kind === 'link' ? null : hash });
      }
      const stored = users.get(credentials.name)?.password;
      const right = await passwordMatches(credentials.password, stored);
      const user = users.get(credentials.name);
      if (!right || !user || user.password !== stored) return null;
      return openSession({ name: user.id, role: user.role, printers: null }, { userId: user.id });
    },
    signOut: (secret) => void tokens.remove("WHERE hash = ? AND kind = 'session'", hashOf(secret)),
    users: () => users.select('ORDER BY id'),
    async addUser(name, role, password) {
      const hash = await hashPassword(password);
      if (users.get(name)) throw new ConflictError(`There is already an account named ${name}.`);
      // Links are printed where a log may keep them, and nobody can list or revoke one.
      tokens.remove("WHERE kind = 'link'");
      return users.insert({ id: name, role, password: hash, createdAt: now() });
    },
    async changeUser(name, { role, password }) {
      const hash = password === undefined ? undefined : await hashPassword(password);
      const { id } = found(users, name, 'account');
      store.transaction(() => {
        users.update(id, { role, password: hash });
        tokens.remove('WHERE userId = ?', id);
      });
      return found(users, id, 'account');
    },
    removeUser: (name) => void users.remove('WHERE id = ?', found(users, name, 'account').id),
    tokens: () => tokens.select("WHERE kind = 'api' ORDER BY id"),
    addToken: (caller) => issue('api', caller),
    revokeToken(id) {
      if (tokens.get(id)?.kind !== 'api') throw new NotFoundError(`There is no token ${id}.`);
      tokens.remove('WHERE id = ?', id);
    },
    firstSecret: () =>
      store.transaction(() => {
        if (users.select('LIMIT 1').length > 0) return null;
        const caller = administrator('administrator');
        if (store.setting('firstTokenMade')) return issue('link', caller, { expiresAt: now() + DAY_MS }).secret;
        store.setSetting('firstTokenMade', true);
        return issue('api', caller).secret;
      }),
  };
}
