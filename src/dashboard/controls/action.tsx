import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { connection } from '../state/live.js';
import { notify } from '../state/notices.js';
import { may } from '../state/session.js';
import type { Role } from '../types.js';
import { Dialog } from './dialog.js';

interface ActionProps {
  run(): Promise<unknown>;
  /** Said once it has worked. */
  done?: string;
  /** Asked first, for what cannot be undone. */
  confirm?: { title: string; text: string; yes: string };
  /** The least role that sees it; by default operator. */
  needs?: Role;
  /** Its whole name, where the text alone does not say what it acts on. */
  label?: string;
  /** Refuses presses, because it has just moved and they may have been meant for another. */
  deaf?: boolean;
  class?: string;
  children: ComponentChildren;
}

/** A button that changes the farm. It is hidden from roles that may not, and off while the connection is lost. */
export function Action(props: ActionProps): VNode | null {
  const { run, done, confirm, needs = 'operator', deaf = false } = props;
  const [phase, setPhase] = useState<'idle' | 'asking' | 'busy'>('idle');
  if (!may(needs)) return null;
  const offline = connection.value !== 'live';
  const stopAsking = (): void => setPhase((old) => (old === 'asking' ? 'idle' : old));

  async function perform(): Promise<void> {
    setPhase('busy');
    try {
      await run();
      if (done) notify(done);
    } catch (error) {
      notify(messageOf(error), { failed: true });
    }
    setPhase('idle');
  }

  function press(): void {
    if (phase === 'busy') return;
    if (deaf) notify('That button had just moved, so nothing was done. Look, and press it again.', { failed: true });
    else if (confirm) setPhase('asking');
    else void perform();
  }

  return (
    <>
      <button
        type="button"
        class={props.class}
        disabled={offline}
        aria-label={props.label}
        aria-disabled={phase === 'busy' || deaf}
        aria-busy={phase === 'busy'}
        onClick={press}
      >
        {props.children}
      </button>
      {confirm && phase === 'asking' && (
        <Dialog title={confirm.title} onClose={stopAsking}>
          <p>{confirm.text}</p>
          <div class="buttons end">
            <button type="button" onClick={stopAsking}>
              Go back
            </button>
            <button type="button" class="primary danger" disabled={offline} onClick={perform}>
              {confirm.yes}
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
