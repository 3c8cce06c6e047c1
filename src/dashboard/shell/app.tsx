import type { VNode } from 'preact';
import { useErrorBoundary, useLayoutEffect, useRef } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { SignIn } from '../access/sign-in.js';
import { OpenedDialog } from '../controls/dialog.js';
import { Empty } from '../controls/page.js';
import { attention } from '../state/live.js';
import { route } from '../state/route.js';
import { caller, signInProblem } from '../state/session.js';
import { Banners, Notices } from './banners.js';
import { Navigation } from './navigation.js';
import { viewFor } from './views.js';

/** The whole dashboard. */
export function App(): VNode {
  if (caller.value) return <Shell />;
  if (caller.value === null) return <SignIn />;
  return (
    <main class="alone">
      <p class="loading">{signInProblem.value ? `${signInProblem.value} Trying again…` : 'Loading…'}</p>
    </main>
  );
}

function Shell(): VNode {
  const main = useRef<HTMLElement>(null);
  const address = route.value.join('/');
  // As after a page load, the keyboard and a screen reader begin at the top of the new view.
  useLayoutEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [address]);
  return (
    <div class="shell">
      <Navigation />
      <main ref={main} tabIndex={-1}>
        <Banners />
        <div class="view">
          <View key={address} />
        </div>
      </main>
      <OpenedDialog key={address} />
      <Notices />
    </div>
  );
}

function View(): VNode {
  const [error] = useErrorBoundary((thrown) => console.error(thrown));
  if (error) {
    return (
      <Empty icon="warning" title="This view could not be shown">
        <p>{messageOf(error)}</p>
        <p>The farm goes on working. Reload the page to try again.</p>
      </Empty>
    );
  }
  return attention.value ? viewFor(route.value) : <p class="loading">Connecting…</p>;
}
