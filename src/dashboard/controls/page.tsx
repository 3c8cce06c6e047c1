import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Resource } from '../state/resource.js';
import { Icon, type IconName } from './icon.js';

interface PageProps {
  title: string;
  back?: [href: string, text: string];
  badges?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** A view with its heading. It also names the browser's tab. */
export function Page({ title, back, badges, actions, children }: PageProps): VNode {
  useEffect(() => {
    document.title = `${title} · Plateherd`;
  }, [title]);
  return (
    <div class="stack loose">
      <header class="page-head">
        {back && (
          <a class="back" href={back[0]}>
            <Icon name="back" />
            {back[1]}
          </a>
        )}
        <div class="line grow">
          <h1>{title}</h1>
          {badges}
        </div>
        <div class="buttons">{actions}</div>
      </header>
      {children}
    </div>
  );
}

/** A titled panel. */
export function Card(props: { title: string; actions?: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <section class="card stack">
      <header class="line">
        <h2 class="grow">{props.title}</h2>
        {props.actions}
      </header>
      {props.children}
    </section>
  );
}

/** Stands where there is nothing to show, and says what to do about it. */
export function Empty(props: { icon: IconName; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="card empty">
      <Icon name={props.icon} />
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

/** Shows a resource once it is here, and until then that it is coming or why it is not. */
export function Loaded<Data>({
  from,
  children,
}: {
  from: Resource<Data>;
  children(data: Data): ComponentChildren;
}): VNode {
  if (from.data !== undefined) return <>{children(from.data)}</>;
  return from.error ? (
    <p class="callout bad" role="alert">
      {from.error}
    </p>
  ) : (
    <p class="loading">Loading…</p>
  );
}
