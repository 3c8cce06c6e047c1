import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../common/text.js';
import { Choice } from '../controls/choice.js';
import { type Column, Paged, Table } from '../controls/lists.js';
import { Empty, Page } from '../controls/page.js';
import { capital, joined, moment, money } from '../format.js';
import { may } from '../state/session.js';
import type { OrderView } from '../types.js';
import { NewOrder } from './new-order.js';
import { CopyProgress, finishOf, OrderState } from './order-marks.js';

const LISTS = [
  [true, 'Open'],
  [false, 'Closed'],
] as const;

const COLUMNS: Column<OrderView>[] = [
  { title: 'Order', cell: (order) => <OrderName order={order} /> },
  { title: 'State', kind: 'wide', cell: (order) => <OrderState order={order} /> },
  { title: 'Progress', kind: 'wide', cell: (order) => <CopyProgress of={order} /> },
  { title: 'Due', cell: ({ due }) => due && capital(moment(due)) },
  { title: 'Finish', cell: finishOf },
  { title: 'Cost', kind: 'number', cell: ({ cost }) => money(cost) },
];

function OrderName({ order: { id, name, parts, customer, priority } }: { order: OrderView }): VNode {
  const waiting = parts.find(({ hold, waitsFor }) => hold ?? waitsFor);
  return (
    <>
      <a class="name" href={`#/orders/${id}`}>
        {name}
      </a>
      <small>{joined(counted(parts.length, 'part'), customer, priority !== 0 && `priority ${priority}`)}</small>
      {waiting && <small class="reason">{`${waiting.file}: ${waiting.hold ?? waiting.waitsFor}`}</small>}
    </>
  );
}

/** Where orders are made and followed. */
export function OrdersPage(): VNode {
  const [open, setOpen] = useState(true);
  const path = `orders?open=${open}`;
  const empty = (
    <Empty icon="order" title={open ? 'No open orders' : 'No order has closed yet'}>
      <p>
        {open
          ? 'Files that are dropped here, or put in the inbox of the data folder, become orders.'
          : 'An order closes when its last copy is off the bed, or is cancelled.'}
      </p>
    </Empty>
  );
  return (
    <Page title="Orders" actions={<Choice<boolean> label="Show" options={LISTS} value={open} onChange={setOpen} />}>
      {may('operator') && <NewOrder />}
      <Paged<OrderView> key={path} path={path} size={25} empty={empty}>
        {(orders) => (
          <div class="card">
            <Table rows={orders} columns={COLUMNS} keyOf={({ id }) => id} />
          </div>
        )}
      </Paged>
    </Page>
  );
}
