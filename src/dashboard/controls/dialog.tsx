import { signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';
import { connection } from '../state/live.js';
import { may } from '../state/session.js';
import { Icon } from './icon.js';

/** A modal that is open for as long as it is rendered. The browser traps the focus and gives it back. */
export function Dialog(props: { title: string; onClose(): void; children: ComponentChildren }): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} aria-labelledby={titleId} onClose={props.onClose}>
      <h2 id={titleId}>{props.title}</h2>
      {props.children}
      <button type="button" class="quiet corner" aria-label="Close" onClick={props.onClose}>
        <Icon name="close" />
      </button>
    </dialog>
  );
}

interface DialogButtonProps {
  label: string;
  /** Also names the button, where the label alone does not say what it acts on. */
  title: string;
  children(close: () => void): ComponentChildren;
}

const opened = signal<DialogButtonProps | null>(null);

function closeOpened(): void {
  opened.value = null;
}

/** An operator's button that opens a dialog. The dialog stays as it was opened, even if the farm takes the button away. */
export function DialogButton(props: DialogButtonProps): VNode | null {
  if (!may('operator')) return null;
  function open(): void {
    opened.value = props;
  }
  return (
    <button type="button" title={props.title} disabled={connection.value !== 'live'} onClick={open}>
      {props.label}
    </button>
  );
}

/** Shows the dialog of a DialogButton, until it is closed or the view is left. */
export function OpenedDialog(): VNode | null {
  const shown = opened.value;
  useEffect(() => closeOpened, []);
  // A slow form must not close a dialog that was opened after it.
  const close = (): void => void (opened.value === shown && closeOpened());
  return (
    shown && (
      <Dialog title={shown.title} onClose={close}>
        {shown.children(close)}
      </Dialog>
    )
  );
}
