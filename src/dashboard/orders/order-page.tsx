import type { VNode } from 'preact';
import { Action } from '../controls/action.js';
import { DialogButton } from '../controls/dialog.js';
import { Capped, type Column, Table } from '../controls/lists.js';
import { Facts, Filament } from '../controls/marks.js';
import { Card, Loaded, Page } from '../controls/page.js';
import { capital, dimensions, joined, moment, money } from '../format.js';
import { JobList } from '../history/job-list.js';
import { send } from '../state/api.js';
import { useResource } from '../state/resource.js';
import type { OrderView, PartView } from '../types.js';
import { OrderForm, PartForm } from './order-fields.js';
import { CopyProgress, finishOf, OrderState, PartWait, partName } from './order-marks.js';

const MOST_PARTS = 100;

const COLUMNS: Column<PartView>[] = [
  {
    title: 'Part',
    cell: (part) => (
      <>
        <a class="name" href={`#/parts/${part.id}`}>
          {partName(part)}
        </a>
        <small>
          {joined(part.size ? dimensions(part.size) : 'Ready G-code', part.supports && 'supports', part.brim && 'brim')}
        </small>
        <PartWait part={part} />
      </>
    ),
  },
  { title: 'Filament', kind: 'wide', cell: (part) => <Filament of={part} /> },
  { title: 'Quality', kind: 'minor', cell: ({ kind, quality }) => kind === 'model' && capital(quality) },
  { title: 'Progress', kind: 'wide', cell: (part) => <CopyProgress of={part} /> },
];

const CHANGE: Column<PartView> = { title: 'Actions', kind: 'actions', cell: (part) => <ChangePart part={part} /> };

/** Opens the form that changes a part. */
export function ChangePart({ part }: { part: PartView }): VNode {
  return (
    <DialogButton label="Change" title={`Change ${part.file}`}>
      {(close) => <PartForm part={part} close={close} />}
    </DialogButton>
  );
}

/** One order: how far it is, why it waits, and its parts and jobs. */
export function OrderPage({ id }: { id: number }): VNode {
  return <Loaded from={useResource<OrderView>(`orders/${id}`)}>{(order) => <Order order={order} />}</Loaded>;
}

function Order({ order }: { order: OrderView }): VNode {
  const { closedAt, refused, notes } = order;
  const waits = ({ hold, waitsFor }: PartView): number => (hold ? 2 : Number(waitsFor !== null));
  return (
    <Page
      title={order.name}
      back={['#/orders', 'Orders']}
      badges={<OrderState order={order} />}
      actions={!closedAt && order.state !== 'cancelled' && <OrderActions order={order} />}
    >
      <div class="card stack">
        <Facts
          tiles
          of={{
            [closedAt ? 'Closed' : 'Forecast']: finishOf(order),
            Due: order.due && capital(moment(order.due)),
            [closedAt ? 'Cost' : 'Expected cost']:
              order.cost === 0 && order.forecastAt ? 'The farm file gives no prices' : money(order.cost),
            'Spent so far': !closedAt && order.spent > 0 && money(order.spent),
            Priority: order.priority || 'Normal',
            Customer: order.customer,
            'Only on': joined(order.printers?.join(', '), order.tags.join(', ')),
            Received: capital(moment(order.createdAt)),
          }}
        />
        <CopyProgress of={order} />
      </div>
      {refused.length + notes.length > 0 && (
        <Card title="About its files">
          <Capped items={[...refused.map(({ file, reason }) => `${file} was refused: ${reason}`), ...notes]} most={5}>
            {(shown) =>
              shown.map((text, index) => (
                <p key={text} class={index < refused.length ? 'callout bad' : 'muted'}>
                  {text}
                </p>
              ))
            }
          </Capped>
        </Card>
      )}
      <Card title="Parts">
        <Capped items={order.parts.toSorted((a, b) => waits(b) - waits(a))} most={MOST_PARTS}>
          {(parts) => (
            <Table
              rows={parts}
              columns={order.state === 'cancelled' ? COLUMNS : [...COLUMNS, CHANGE]}
              keyOf={({ id }) => id}
            />
          )}
        </Capped>
      </Card>
      <Card title="Jobs">
        <JobList filter={`orderId=${order.id}`} size={10} />
      </Card>
    </Page>
  );
}

function OrderActions({ order }: { order: OrderView }): VNode {
  const verb = (name: string) => (): Promise<unknown> => send('POST', `orders/${order.id}/${name}`);
  const confirm = {
    title: `Cancel ${order.name}?`,
    text: 'Copies that have not started are dropped for good. Prints that are running go on.',
    yes: 'Cancel the order',
  };
  return (
    <>
      {order.state === 'active' ? (
        <Action run={verb('hold')}>Hold</Action>
      ) : (
        <Action class="primary" run={verb('release')}>
          {order.state === 'approval' ? 'Approve' : 'Release'}
        </Action>
      )}
      <DialogButton label="Change order" title={`Change ${order.name}`}>
        {(close) => <OrderForm order={order} close={close} />}
      </DialogButton>
      <Action class="danger" confirm={confirm} run={verb('cancel')}>
        Cancel order
      </Action>
    </>
  );
}
