import type { VNode } from 'preact';
import { Action } from '../controls/action.js';
import { Choice } from '../controls/choice.js';
import { Card, Page } from '../controls/page.js';
import { caller, may } from '../state/session.js';
import { signOut } from '../state/sign-in.js';
import { theme } from '../state/theme.js';
import { Accounts } from './accounts.js';
import { Tokens } from './tokens.js';

const THEMES = [
  ['system', 'As the device'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

/** This browser's settings and, for administrators, who may get in. */
export function SettingsPage(): VNode {
  return (
    <Page title="Settings">
      <Card title="This browser">
        <div class="line">
          <p class="grow">
            Signed in as <strong>{caller.value?.name}</strong>, with the role {caller.value?.role}.
          </p>
          <Action needs="viewer" run={signOut}>
            Sign out
          </Action>
        </div>
        <div class="line">
          <p class="grow">Theme</p>
          <Choice
            label="Theme"
            options={THEMES}
            value={theme.value}
            onChange={(chosen) => {
              theme.value = chosen;
            }}
          />
        </div>
      </Card>
      {may('administrator') && <Accounts />}
      {may('administrator') && <Tokens />}
    </Page>
  );
}
