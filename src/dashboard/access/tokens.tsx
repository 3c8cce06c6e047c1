import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Action } from '../controls/action.js';
import { commaList } from '../controls/changes.js';
import { DialogButton } from '../controls/dialog.js';
import { Field, type Fields, Form } from '../controls/form.js';
import { type Column, Table } from '../controls/lists.js';
import { Card, Loaded } from '../controls/page.js';
import { capital, moment } from '../format.js';
import { apiUrl, send } from '../state/api.js';
import { useResource } from '../state/resource.js';
import type { TokenView } from '../types.js';
import { RoleSelect } from './accounts.js';

const COLUMNS: Column<TokenView>[] = [
  { title: 'Name', cell: ({ name }) => <strong>{name}</strong> },
  { title: 'Role', cell: ({ role }) => capital(role) },
  { title: 'Printers', cell: ({ printers }) => printers?.join(', ') ?? 'Any' },
  { title: 'Made', cell: ({ createdAt }) => capital(moment(createdAt)) },
  {
    title: 'Actions',
    kind: 'actions',
    cell: ({ id, name }) => (
      <Action
        class="danger"
        label={`Revoke ${name}`}
        confirm={{ title: `Revoke ${name}?`, text: 'Whatever uses it is locked out at once.', yes: 'Revoke the token' }}
        run={() => send('DELETE', `tokens/${id}`)}
      >
        Revoke
      </Action>
    ),
  },
];

/** The tokens that programs use. */
export function Tokens(): VNode {
  const tokens = useResource<TokenView[]>('tokens');
  const add = (
    <DialogButton label="Make token" title="Make an API token">
      {() => <NewToken />}
    </DialogButton>
  );
  return (
    <Card title="API tokens" actions={add}>
      <p class="muted">
        For scripts, shops and a slicer's “Send to printer”. The <a href={apiUrl('openapi.json')}>OpenAPI document</a>{' '}
        lists every route.
      </p>
      <Loaded from={tokens}>
        {(rows) => rows.length > 0 && <Table rows={rows} columns={COLUMNS} keyOf={({ id }) => id} />}
      </Loaded>
    </Card>
  );
}

function NewToken(): VNode {
  const [secret, setSecret] = useState<string | null>(null);
  async function make({ name, role, printers }: Fields): Promise<void> {
    const only = commaList(printers);
    const body = { name, role, printers: only.length > 0 ? only : undefined };
    setSecret((await send<{ secret: string }>('POST', 'tokens', body)).secret);
  }
  if (secret) {
    return (
      <div class="stack" role="status">
        <p>Copy it now. It is never shown again.</p>
        <input readOnly aria-label="The new token" value={secret} onFocus={(event) => event.currentTarget.select()} />
      </div>
    );
  }
  return (
    <Form submit="Make" onSubmit={make}>
      <Field label="Name" name="name" hint="The history shows this for what the token does." required />
      <RoleSelect />
      <Field
        label="Printers"
        name="printers"
        placeholder="Any"
        hint="Its orders go only to these. Separate by commas."
      />
    </Form>
  );
}
