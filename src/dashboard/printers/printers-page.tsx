import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Choice, matches, Search } from '../controls/choice.js';
import { Icon } from '../controls/icon.js';
import { Empty, Page } from '../controls/page.js';
import { printers } from '../state/live.js';
import { may } from '../state/session.js';
import { stored } from '../state/stored.js';
import type { PrinterView } from '../types.js';
import { PrinterCard, PrinterTile } from './printer-card.js';
import { groupOf, statusOf } from './status.js';

/** With more printers than this, cards no longer give an overview. */
const MOST_CARDS = 12;
const GROUPS = { all: 'All', needy: 'Need you', printing: 'Printing', ready: 'Ready' };
const LAYOUTS = [
  ['cards', 'Cards'],
  ['compact', 'Compact'],
] as const;

const layout = stored<'cards' | 'compact' | 'by count'>('printers', 'by count');
/** Outlives the view, so that it is still there after a look at one printer. */
const filter = signal({ search: '', group: 'all' });

/** Whether a printer answers to a search by name, model, filament, state or tag. */
export function printerMatches(search: string, printer: PrinterView): boolean {
  const { id, model, filament, tags } = printer;
  return matches(search, [id, model, filament.material, filament.colour, statusOf(printer)[0], ...tags]);
}

/** What a farm without printers shows. */
export function NoPrinters(): VNode {
  return (
    <Empty icon="printer" title="No printers yet">
      <p>Plateherd drives any printer that has OctoPrint or Moonraker in front of it.</p>
      {may('administrator') ? <a href="#/add-printer">Add the first one</a> : <p>An administrator can add one.</p>}
    </Empty>
  );
}

/** Every printer at a glance. */
export function PrintersPage(): VNode {
  const all = printers.value;
  const { search, group } = filter.value;
  const found = all.filter((printer) => printerMatches(search, printer));
  const inGroup = (name: string): PrinterView[] => found.filter((each) => name === 'all' || groupOf(each) === name);
  const shownAs = layout.value === 'by count' ? (all.length > MOST_CARDS ? 'compact' : 'cards') : layout.value;
  const Item = shownAs === 'cards' ? PrinterCard : PrinterTile;
  const narrow = (change: Partial<typeof filter.value>): void => {
    filter.value = { ...filter.value, ...change };
  };
  const actions = (
    <>
      {all.length > 0 && (
        <a class="button" href="#/labels">
          <Icon name="label" />
          QR labels
        </a>
      )}
      {may('administrator') && (
        <a class="button" href="#/add-printer">
          <Icon name="plus" />
          Add printer
        </a>
      )}
    </>
  );
  if (all.length === 0) {
    return (
      <Page title="Printers" actions={actions}>
        <NoPrinters />
      </Page>
    );
  }
  return (
    <Page title="Printers" actions={actions}>
      <div class="line">
        <Choice
          label="Show"
          options={Object.entries(GROUPS).map(([name, text]) => [name, `${text} ${inGroup(name).length}`] as const)}
          value={group}
          onChange={(chosen) => narrow({ group: chosen })}
        />
        <Search label="Filter printers" value={search} onChange={(typed) => narrow({ search: typed })} />
        <Choice
          label="Layout"
          options={LAYOUTS}
          value={shownAs}
          onChange={(chosen) => {
            layout.value = chosen;
          }}
        />
      </div>
      {inGroup(group).length === 0 && (
        <Empty icon="printer" title="No printer matches">
          <button type="button" onClick={() => narrow({ search: '', group: 'all' })}>
            Show them all
          </button>
        </Empty>
      )}
      <ul class={`printers ${shownAs}`}>
        {inGroup(group).map((printer) => (
          <Item key={printer.id} printer={printer} />
        ))}
      </ul>
    </Page>
  );
}
