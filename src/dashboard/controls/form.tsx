import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { connection } from '../state/live.js';
import { caller } from '../state/session.js';

/** A form's values by name. A box that is not ticked is absent. */
export type Fields = Record<string, string>;

interface FormProps {
  submit: string;
  onSubmit(fields: Fields): Promise<unknown>;
  /** More buttons, before the one that submits. */
  buttons?: ComponentChildren;
  children: ComponentChildren;
}

/** A form that shows why it was refused, and keeps what was typed. */
export function Form({ submit, onSubmit, buttons, children }: FormProps): VNode {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string | null>(null);

  async function handle(event: Event): Promise<void> {
    event.preventDefault();
    if (busy) return;
    const fields = Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) as Fields;
    setBusy(true);
    setProblem(null);
    await onSubmit(fields).catch((error) => setProblem(messageOf(error)));
    setBusy(false);
  }

  return (
    <form class="stack" onSubmit={handle}>
      {children}
      {problem && (
        <p class="callout bad" role="alert">
          {problem}
        </p>
      )}
      <div class="buttons end">
        {buttons}
        <button type="submit" class="primary" disabled={!!caller.value && connection.value !== 'live'} aria-busy={busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

interface FieldProps {
  label: string;
  name: string;
  initial?: string | number | null;
  hint?: string;
}

interface InputProps extends FieldProps {
  type?: 'text' | 'password' | 'number' | 'url' | 'datetime-local';
  required?: boolean;
  placeholder?: string;
  autocomplete?: string;
  pattern?: string;
  minLength?: number;
  min?: number;
  max?: number;
  step?: 'any';
}

function Labelled(props: { id: string; label: string; hint?: string; children: ComponentChildren }): VNode {
  return (
    <div class="field">
      <label for={props.id}>{props.label}</label>
      {props.children}
      {props.hint && <small id={`${props.id}-hint`}>{props.hint}</small>}
    </div>
  );
}

/** A labelled input. */
export function Field({ label, initial, hint, type, ...rest }: InputProps): VNode {
  const id = useId();
  const attributes: object = { type: type ?? 'text', autocomplete: 'off', ...rest };
  return (
    <Labelled id={id} label={label} hint={hint}>
      <input id={id} defaultValue={String(initial ?? '')} aria-describedby={hint && `${id}-hint`} {...attributes} />
    </Labelled>
  );
}

/** A value that is its own text, or a value and its text. */
export type Option = string | [value: string, text: string];

/** A labelled list to choose from. */
export function Select(props: FieldProps & { options: Option[]; onChange?(value: string): void }): VNode {
  const id = useId();
  const pairs = props.options.map((option) => (typeof option === 'string' ? [option, option] : option));
  return (
    <Labelled id={id} label={props.label} hint={props.hint}>
      <select
        id={id}
        name={props.name}
        aria-describedby={props.hint && `${id}-hint`}
        onChange={(event) => props.onChange?.(event.currentTarget.value)}
      >
        {pairs.map(([value, text]) => (
          <option key={value} value={value} selected={value === props.initial}>
            {text}
          </option>
        ))}
      </select>
    </Labelled>
  );
}
