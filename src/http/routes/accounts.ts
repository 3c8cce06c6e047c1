import { z } from 'zod';
import type { TokenRecord, UserRecord } from '../../access/access.js';
import { ROLES } from '../../access/roles.js';
import { record, stationOf } from '../../farm/context.js';
import { instant, iso } from '../../farm/views/shared.js';
import type { AddRoute } from '../route.js';
import { byName, byNumber, word } from '../schemas.js';
import type { Services } from '../services.js';

const role = z.enum(ROLES);
const password = z.string().min(10, 'must be at least 10 characters').max(1000);
const userName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}._@ -]{0,62}$/u, 'must be letters, digits, spaces and . _ @ -');
const userSchema = z.object({ name: z.string(), role, createdAt: instant });
const tokenSchema = userSchema.extend({ id: z.number().int(), printers: z.array(z.string()).nullable() });

export type UserView = z.infer<typeof userSchema>;
export type TokenView = z.infer<typeof tokenSchema>;

function viewUser(user: UserRecord): UserView {
  return { name: user.id, role: user.role, createdAt: iso(user.createdAt) };
}

function viewToken(token: TokenRecord): TokenView {
  return {
    id: token.id,
    name: token.name,
    role: token.role,
    printers: token.printers,
    createdAt: iso(token.createdAt),
  };
}

export function accountRoutes(route: AddRoute, { access, farm }: Services): void {
  const note = (text: string, actor: string): void => record(farm.context, 'action', text, { actor });
  const users = { path: '/api/v1/users', role: 'administrator' } as const;
  const user = { ...users, path: '/api/v1/users/{id}', params: byName };
  const tokens = { ...users, path: '/api/v1/tokens' };

  route({ ...users, method: 'get', summary: 'List accounts', gives: z.array(userSchema) }, () =>
    access.users().map(viewUser),
  );

  route(
    {
      ...users,
      method: 'post',
      summary: 'Add an account',
      body: z.strictObject({ name: userName, role, password }),
      gives: userSchema,
      status: 201,
    },
    async ({ body, actor }) => {
      const added = await access.addUser(body.name, body.role, body.password);
      note(`Added the account ${added.id} as ${added.role}.`, actor);
      return viewUser(added);
    },
  );

  route(
    {
      ...user,
      method: 'patch',
      summary: "Change an account's role or password, and end its sessions",
      body: z.strictObject({ role, password }).partial(),
      gives: userSchema,
    },
    async ({ params, body, actor }) => {
      const changed = await access.changeUser(params.id, body);
      note(`Changed the account ${changed.id}.`, actor);
      return viewUser(changed);
    },
  );

  route({ ...user, method: 'delete', summary: 'Remove an account' }, ({ params, actor }) => {
    access.removeUser(params.id);
    note(`Removed the account ${params.id}.`, actor);
  });

  route({ ...tokens, method: 'get', summary: 'List API tokens', gives: z.array(tokenSchema) }, () =>
    access.tokens().map(viewToken),
  );

  route(
    {
      ...tokens,
      method: 'post',
      summary: 'Make an API token; its secret is shown only now',
      body: z.strictObject({
        name: word,
        role,
        printers: z.array(z.string()).min(1).optional().describe('Orders sent with it go only to these'),
      }),
      gives: tokenSchema.extend({ secret: z.string() }),
      status: 201,
    },
    ({ body, actor }) => {
      for (const id of body.printers ?? []) stationOf(farm.context, id);
      const { token, secret } = access.addToken({ ...body, printers: body.printers ?? null });
      note(`Made the token ${token.name} as ${token.role}.`, actor);
      return { ...viewToken(token), secret };
    },
  );

  route(
    { ...tokens, method: 'delete', path: '/api/v1/tokens/{id}', summary: 'Revoke a token', params: byNumber },
    ({ params, actor }) => {
      access.revokeToken(params.id);
      note(`Revoked token ${params.id}.`, actor);
    },
  );
}
