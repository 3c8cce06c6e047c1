import type { Command } from 'commander';
import type { TokenView, UserView } from '../http/routes/accounts.js';
import { openDialogue } from './ask.js';
import { remoteCommand } from './client.js';
import { localTime, printTable } from './print.js';

const ROLE_HELP = 'viewer, operator or administrator';

async function askPassword(): Promise<string> {
  const dialogue = openDialogue();
  return dialogue.ask('Password', { secret: true }).finally(dialogue.close);
}

export function addAccountCommands(program: Command): void {
  const user = program.command('user').description("manage the dashboard's accounts");
  const userAt = (name: string): string => `users/${encodeURIComponent(name)}`;
  remoteCommand(user, 'list', 'list accounts', async (call) => {
    printTable(
      ['Name', 'Role'],
      (await call<UserView[]>('GET', 'users')).map(({ name, role }) => [name, role]),
    );
  });
  remoteCommand<{ role: string }>(
    user,
    'add <name>',
    'add an account; asks for its password',
    async (call, [name], { role }) => {
      await call('POST', 'users', { name, role, password: await askPassword() });
      console.log(`Added ${name} as ${role}.`);
    },
  ).option('--role <role>', ROLE_HELP, 'operator');
  remoteCommand(user, 'password <name>', 'set a new password', async (call, [name]) => {
    await call('PATCH', userAt(name), { password: await askPassword() });
    console.log(`${name} has a new password.`);
  });
  remoteCommand(user, 'remove <name>', 'remove an account', async (call, [name]) => {
    await call('DELETE', userAt(name));
    console.log(`Removed ${name}.`);
  });

  const token = program.command('token').description('manage API tokens');
  remoteCommand(token, 'list', 'list tokens', async (call) => {
    const rows = (await call<TokenView[]>('GET', 'tokens')).map((each) => [
      each.id,
      each.name,
      each.role,
      each.printers,
      localTime(each.createdAt),
    ]);
    printTable(['Token', 'Name', 'Role', 'Printers', 'Made'], rows);
  });
  remoteCommand<{ role: string; printers?: string }>(
    token,
    'add <name>',
    'make a token, and print its secret',
    async (call, [name], flags) => {
      const made = await call<{ secret: string }>('POST', 'tokens', {
        name,
        role: flags.role,
        printers: flags.printers?.split(','),
      });
      console.log(made.secret);
    },
  )
    .option('--role <role>', ROLE_HELP, 'operator')
    .option('--printers <ids>', 'orders sent with it go only to these, such as left,right');
  remoteCommand(token, 'revoke <token>', 'revoke a token by its number', async (call, [id]) => {
    await call('DELETE', `tokens/${Number(id)}`);
    console.log(`Revoked token ${id}.`);
  });
}
