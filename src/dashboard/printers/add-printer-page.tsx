import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Field, type Fields, Form, Select } from '../controls/form.js';
import { Card, Loaded, Page } from '../controls/page.js';
import { send } from '../state/api.js';
import { printerById, printers } from '../state/live.js';
import { notify } from '../state/notices.js';
import { usePresets } from '../state/resource.js';
import { go } from '../state/route.js';
import type { PrinterView, Probe } from '../types.js';
import { ModelAndBed } from './model-and-bed.js';
import { HOST_NAMES } from './printer-page.js';

/** A host that has answered. */
interface Found extends Probe {
  url: string;
  apiKey?: string;
}

/** Finds a host, has its bed and model confirmed, and writes it to the farm file. */
export function AddPrinterPage(): VNode {
  const [found, setFound] = useState<Found | null>(null);
  async function probe(fields: Fields): Promise<void> {
    const typed = fields.url.trim();
    const target = {
      url: typed.includes('://') ? typed : `http://${typed}`,
      apiKey: fields.apiKey.trim() || undefined,
    };
    setFound({ ...target, ...(await send<Probe>('POST', 'probe', target)) });
  }
  const again = found && (
    <button type="button" onClick={() => setFound(null)}>
      Change
    </button>
  );
  return (
    <Page title="Add a printer" back={['#/printers', 'Printers']}>
      <div class="stack loose narrow">
        <Card title="1. Find its host" actions={again}>
          {found ? (
            <p class="callout good" role="status">
              {HOST_NAMES[found.type]} answers at {new URL(found.url).host} and{' '}
              {found.apiKey ? 'accepts the key' : 'needs no key'}.
            </p>
          ) : (
            <Form submit="Test connection" onSubmit={probe}>
              <Field
                label="Address"
                name="url"
                placeholder="http://octopi.local"
                hint="Where you open its OctoPrint, Mainsail or Fluidd."
                required
              />
              <Field
                label="API key"
                name="apiKey"
                type="password"
                hint="OctoPrint makes one under Settings, Application Keys. Moonraker often needs none."
              />
            </Form>
          )}
        </Card>
        {found && (
          <Card title="2. Confirm the printer">
            <Details found={found} />
          </Card>
        )}
      </div>
    </Page>
  );
}

function Details({ found: { bed: proposed, ...host } }: { found: Found }): VNode {
  async function add(fields: Fields): Promise<void> {
    const { id, model, material, colour, nozzle, width, depth, height, shape } = fields;
    const added = await send<PrinterView>('POST', 'printers', {
      ...{ id, host, model, material },
      colour: colour.trim() || undefined,
      nozzle: nozzle ? Number(nozzle) : undefined,
      bed: { width: Number(width), depth: Number(depth), height: Number(height), shape: shape || undefined },
      removeSimulated: 'removeSimulated' in fields,
    });
    // The stream may not have told of it yet.
    if (!printerById.value.has(added.id)) printers.value = [...printers.value, added];
    notify(`Added ${added.id}. It starts nothing until you say that its bed is clear.`);
    go(`#/printers/${added.id}`);
  }
  return (
    <Loaded from={usePresets()}>
      {({ materials }) => (
        <Form submit="Add printer" onSubmit={add}>
          <Field
            label="Name"
            name="id"
            pattern="[A-Za-z0-9][\w.\-]{0,62}"
            hint="Letters, digits, dots and dashes, with no spaces."
            required
          />
          <ModelAndBed proposed={proposed} />
          <div class="fields">
            <Select label="Loaded material" name="material" options={materials} initial="PLA" />
            <Field label="Colour" name="colour" />
            <Field
              label="Nozzle (mm)"
              name="nozzle"
              type="number"
              min={0.1}
              max={2}
              step="any"
              placeholder="The model's"
            />
          </div>
          {printers.value.some(({ simulated }) => simulated) && (
            <label class="tick">
              <input type="checkbox" name="removeSimulated" defaultChecked />
              Remove the simulated printers
            </label>
          )}
        </Form>
      )}
    </Loaded>
  );
}
