import type { VNode } from 'preact';
import { Icon, type IconName } from '../controls/icon.js';
import logo from '../icon.svg';
import { attention, connection } from '../state/live.js';
import { route } from '../state/route.js';
import { caller } from '../state/session.js';
import { distinctTasks } from '../todo/tasks.js';

/** The first of an entry's sections is where it leads; it is marked in all of them. */
const ENTRIES: { text: string; icon: IconName; sections: string[] }[] = [
  { text: 'To do', icon: 'todo', sections: ['', 'bed'] },
  { text: 'Printers', icon: 'printer', sections: ['printers', 'add-printer', 'labels'] },
  { text: 'Orders', icon: 'order', sections: ['orders', 'parts'] },
  { text: 'Schedule', icon: 'schedule', sections: ['schedule', 'forecast', 'jobs'] },
  { text: 'History', icon: 'history', sections: ['history'] },
  { text: 'Settings', icon: 'person', sections: ['settings'] },
];

const CONNECTION = { live: ['good', 'Live'], connecting: ['plain', 'Connecting'], lost: ['bad', 'Not connected'] };

/** The product's name and sign. */
export function Brand(): VNode {
  return (
    <span class="brand">
      <img src={logo} alt="" width="28" height="28" />
      Plateherd
    </span>
  );
}

/** A side bar at a desk, and a row of tabs under the thumb on a phone. */
export function Navigation(): VNode {
  const [section = ''] = route.value;
  const count = distinctTasks(attention.value?.tasks ?? []).length;
  const [tone, state] = CONNECTION[connection.value];
  return (
    <nav aria-label="Main">
      <Brand />
      {ENTRIES.map(({ text, icon, sections }) => (
        <a key={text} href={`#/${sections[0]}`} aria-current={sections.includes(section) ? 'page' : undefined}>
          <Icon name={icon} />
          {text}
          {icon === 'todo' && count > 0 && <span class="count">{count}</span>}
        </a>
      ))}
      <small class="standing">
        <span class={`dot ${tone}`} />
        {state} · {caller.value?.name}
      </small>
    </nav>
  );
}
