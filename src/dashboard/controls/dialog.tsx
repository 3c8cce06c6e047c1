import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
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

/** An operator's button that opens a dialog. */
export function DialogButton({ label, title, children }: DialogButtonProps): VNode | null {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  if (!may('operator')) return null;
  return (
    <>
      <button type="button" title={title} disabled={connection.value !== 'live'} onClick={() => setOpen(true)}>
        {label}
      </button>
      {open && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
