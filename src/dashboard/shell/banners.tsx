import type { VNode } from 'preact';
import { Action } from '../controls/action.js';
import { Icon } from '../controls/icon.js';
import { moment } from '../format.js';
import { send } from '../state/api.js';
import { attention, connection, heardAt } from '../state/live.js';
import { dismissNotice, notices } from '../state/notices.js';

/** What is true of the whole farm, and must be seen on every view. */
export function Banners(): VNode {
  return (
    <div class="banners">
      {connection.value === 'lost' && (
        <p class="banner bad" role="alert">
          <Icon name="warning" />
          <span class="grow">
            <strong>Connection lost.</strong> {heardAt.value && `This is the farm as of ${moment(heardAt.value)}. `}
            Actions are off until it answers again.
          </span>
        </p>
      )}
      {attention.value?.dispatchPaused && (
        <div class="banner warning" role="status">
          <span class="grow">
            <strong>Dispatch is paused.</strong> Running prints go on, and no new one starts.
          </span>
          <Action run={() => send('PUT', 'dispatch', { paused: false })}>Resume dispatch</Action>
        </div>
      )}
    </div>
  );
}

/** The answers to the operator's last actions. */
export function Notices(): VNode {
  return (
    <div class="notices" role="status">
      {notices.value.map(({ id, text, failed }) => (
        <div key={id} class={`notice ${failed ? 'bad' : 'good'}`}>
          <Icon name={failed ? 'warning' : 'check'} />
          <span class="grow">{text}</span>
          {failed && (
            <button type="button" class="quiet" aria-label="Dismiss" onClick={() => dismissNotice(id)}>
              <Icon name="close" />
            </button>
          )}
        </div>
      ))}
    </div>
  );
}
