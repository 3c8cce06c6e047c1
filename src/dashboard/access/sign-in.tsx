import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Choice } from '../controls/choice.js';
import { Field, type Fields, Form } from '../controls/form.js';
import { Brand } from '../shell/navigation.js';
import { signInProblem } from '../state/session.js';
import { signIn } from '../state/sign-in.js';

const WAYS = [
  ['account', 'Account'],
  ['token', 'Token'],
] as const;

/** It leaves the address alone, so a scanned label still leads to its bed afterwards. */
export function SignIn(): VNode {
  const [way, setWay] = useState<'account' | 'token'>('account');
  const submit = ({ name, password, token }: Fields): Promise<void> =>
    signIn(way === 'token' ? { token: token.trim() } : { name: name.trim(), password });
  return (
    <main class="alone">
      <Brand />
      <div class="card stack">
        <div class="line">
          <h1 class="grow">Sign in</h1>
          <Choice label="Sign in with" options={WAYS} value={way} onChange={setWay} />
        </div>
        {signInProblem.value && <p class="callout warning">{signInProblem.value}</p>}
        <Form key={way} submit="Sign in" onSubmit={submit}>
          {way === 'token' ? (
            <Field label="API token" name="token" type="password" required />
          ) : (
            <>
              <Field label="Name" name="name" autocomplete="username" required />
              <Field label="Password" name="password" type="password" autocomplete="current-password" required />
            </>
          )}
        </Form>
      </div>
      <p class="muted">
        No account yet? Open the link that <code>plateherd serve</code> printed, or use the token in{' '}
        <code>PLATEHERD_TOKEN</code>.
      </p>
    </main>
  );
}
