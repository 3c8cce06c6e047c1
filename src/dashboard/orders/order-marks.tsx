import type { VNode } from 'preact';
import { Action } from '../controls/action.js';
import { DialogButton } from '../controls/dialog.js';
import { Badge, Progress } from '../controls/marks.js';
import { capital, joined, moment } from '../format.js';
import { send } from '../state/api.js';
import type { OrderView, PartView, Tone } from '../types.js';
import { GcodeForm } from './gcode-form.js';
import { UNITS } from './order-fields.js';

function lookOf(order: OrderView): [text: string, tone: Tone] {
  if (order.state === 'done') return ['Done', 'good'];
  if (order.state === 'cancelled') return ['Cancelled', 'plain'];
  if (order.state === 'approval') return ['Needs approval', 'warning'];
  if (order.state === 'held') return ['Held', 'warning'];
  if (order.parts.some(({ hold }) => hold)) return ['Needs you', 'warning'];
  return order.inProgress > 0 ? ['In progress', 'busy'] : ['Waiting', 'plain'];
}

/** An order's state, and whether it is late or a sample. */
export function OrderState({ order }: { order: OrderView }): VNode {
  const [text, tone] = lookOf(order);
  return (
    <span class="line close">
      <Badge tone={tone}>{text}</Badge>
      {order.late && !order.closedAt && <Badge tone="bad">Late</Badge>}
      {order.sample && <span class="badge outlined">Sample</span>}
    </span>
  );
}

/** When it ended or is expected to. */
export function finishOf({ closedAt, forecastAt, provisional }: OrderView): string {
  const at = closedAt ?? forecastAt;
  if (!at) return 'No forecast';
  return `${capital(moment(at))}${provisional ? ', if it can go ahead' : ''}`;
}

/** How far the copies of an order or a part are. */
export function CopyProgress({ of }: { of: OrderView | PartView }): VNode {
  const { quantity, done, inProgress, held, cancelled } = of;
  const whole = Math.max(1, quantity);
  return (
    <div class="copy-progress">
      <Progress share={done / whole} underWay={inProgress / whole} label="Copies done" />
      <small>
        {joined(
          `${done} of ${quantity} done`,
          inProgress > 0 && `${inProgress} on plates`,
          held > 0 && `${held} held`,
          cancelled > 0 && `${cancelled} cancelled`,
        )}
      </small>
    </div>
  );
}

/** Why a part is not being printed, with the answers that one press can give. */
export function PartWait({ part }: { part: PartView }): VNode | null {
  const { id, hold, waitsFor, likelyUnit, releasable } = part;
  if (!hold) return waitsFor ? <p class="callout warning">Waits: {waitsFor}</p> : null;
  return (
    <div class="callout warning stack tight">
      <p>{hold}</p>
      <div class="buttons">
        {likelyUnit && (
          <Action class="primary" run={() => send('PATCH', `parts/${id}`, { unit: likelyUnit })}>
            Read it in {UNITS[likelyUnit]}
          </Action>
        )}
        {releasable ? (
          <Action run={() => send('POST', `parts/${id}/release`)}>Print it as it is</Action>
        ) : (
          <DialogButton label="Say what it is for" title={`Say what ${part.file} is for`}>
            {(close) => <GcodeForm part={part} close={close} />}
          </DialogButton>
        )}
      </div>
    </div>
  );
}

/** A part's file, with its own name if the file holds several. */
export function partName({ file, item }: PartView): string {
  return item ? `${file} (${item})` : file;
}
