import type { VNode } from 'preact';
import { Action } from '../controls/action.js';
import { changedFields } from '../controls/changes.js';
import { DialogButton } from '../controls/dialog.js';
import { Field, type Fields, Form, type Option, Select } from '../controls/form.js';
import { type Column, Table } from '../controls/lists.js';
import { Card, Loaded } from '../controls/page.js';
import { capital, moment } from '../format.js';
import { send } from '../state/api.js';
import { useResource } from '../state/resource.js';
import type { Role, UserView } from '../types.js';

const ROLE_OPTIONS: Option[] = [
  ['viewer', 'Viewer: only looks'],
  ['operator', 'Operator: runs printers and orders'],
  ['administrator', 'Administrator: also adds printers and people'],
];
const PASSWORD = { name: 'password', type: 'password', autocomplete: 'new-password', minLength: 10 } as const;

const COLUMNS: Column<UserView>[] = [
  { title: 'Name', cell: ({ name }) => <strong>{name}</strong> },
  { title: 'Role', cell: ({ role }) => capital(role) },
  { title: 'Added', kind: 'minor', cell: ({ createdAt }) => capital(moment(createdAt)) },
  { title: 'Actions', kind: 'actions', cell: (user) => <AccountActions user={user} /> },
];

/** The choice of a role, with what each may do. */
export function RoleSelect({ initial = 'operator' }: { initial?: Role }): VNode {
  return <Select label="Role" name="role" options={ROLE_OPTIONS} initial={initial} />;
}

/** The people who may sign in. */
export function Accounts(): VNode {
  const users = useResource<UserView[]>('users');
  const add = (
    <DialogButton label="Add account" title="Add an account">
      {(close) => (
        <Form submit="Add" onSubmit={(fields) => send('POST', 'users', fields).then(close)}>
          <Field label="Name" name="name" required />
          <Field label="Password" hint="At least 10 characters." required {...PASSWORD} />
          <RoleSelect initial={users.data?.length === 0 ? 'administrator' : 'operator'} />
        </Form>
      )}
    </DialogButton>
  );
  return (
    <Card title="Accounts" actions={add}>
      <Loaded from={users}>
        {(rows) =>
          rows.length > 0 ? (
            <Table rows={rows} columns={COLUMNS} keyOf={({ name }) => name} />
          ) : (
            <p class="muted">No account yet. Give each person one, so that the history says who did what.</p>
          )
        }
      </Loaded>
    </Card>
  );
}

function AccountActions({ user: { name, role } }: { user: UserView }): VNode {
  const path = `users/${encodeURIComponent(name)}`;
  async function save({ password, ...rest }: Fields): Promise<void> {
    const changes = { ...changedFields({ role }, rest), ...(password ? { password } : {}) };
    if (Object.keys(changes).length > 0) await send('PATCH', path, changes);
  }
  return (
    <div class="buttons end">
      <DialogButton label="Change" title={`Change ${name}`}>
        {(close) => (
          <Form submit="Save" onSubmit={(fields) => save(fields).then(close)}>
            <RoleSelect initial={role} />
            <Field label="New password" hint="Leave it empty to keep the old one." {...PASSWORD} />
            <p class="muted">A change signs {name} out everywhere.</p>
          </Form>
        )}
      </DialogButton>
      <Action
        class="danger"
        label={`Remove ${name}`}
        confirm={{ title: `Remove ${name}?`, text: 'The account is signed out at once.', yes: 'Remove the account' }}
        run={() => send('DELETE', path)}
      >
        Remove
      </Action>
    </div>
  );
}
