import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { changedFields, commaList } from '../controls/changes.js';
import { Field, type Fields, Form, type Option, Select } from '../controls/form.js';
import { Loaded } from '../controls/page.js';
import { localInput } from '../format.js';
import { send } from '../state/api.js';
import { usePresets } from '../state/resource.js';
import type { OrderView, PartView } from '../types.js';

/** The units that a file can be read in, by name. */
export const UNITS = { mm: 'millimetres', cm: 'centimetres', inch: 'inches', m: 'metres' };

const AIDS: Option[] = [
  ['auto', 'Where needed'],
  ['always', 'Always'],
  ['never', 'Never'],
];
const POSES: Option[] = [
  ['auto', "The file's, if sound"],
  ['always', 'The best-scoring'],
  ['never', "Always the file's"],
];

/** `blank` names the choice of saying nothing. */
function PrintFields({ blank, infill }: { blank: string; infill?: string }): VNode {
  const unsaid: Option = ['', blank];
  return (
    <>
      <Field
        label="Infill (%)"
        name="infill"
        type="number"
        min={0}
        max={100}
        initial={infill}
        placeholder="The quality's"
      />
      <Select label="Supports" name="supports" options={[unsaid, ...AIDS]} />
      <Select label="Brim" name="brim" options={[unsaid, ...AIDS]} />
      <Select label="Pose" name="orient" options={[unsaid, ...POSES]} />
      <Select label="Unit of the file" name="unit" options={[unsaid, ...Object.entries(UNITS)]} />
    </>
  );
}

function Urgency({ initial = {} }: { initial?: Fields }): VNode {
  return (
    <>
      <Field
        label="Priority"
        name="priority"
        type="number"
        initial={initial.priority}
        placeholder="0"
        hint="Higher goes first."
      />
      <Field label="Due" name="due" type="datetime-local" initial={initial.due} />
    </>
  );
}

function Routing({ initial = {} }: { initial?: Fields }): VNode {
  return (
    <>
      <Field label="Customer" name="customer" initial={initial.customer} />
      <Field
        label="Only on printers"
        name="printers"
        initial={initial.printers}
        placeholder="Any"
        hint="Separate by commas."
      />
      <Field label="Printer tags" name="tags" initial={initial.tags} placeholder="Any" hint="Separate by commas." />
    </>
  );
}

/** The terms of an upload. A file's own name, folder or sheet goes before them. */
export function NewOrderFields(): VNode {
  const { materials = [], qualities = [] } = usePresets().data ?? {};
  const usual: Option = ['', 'Default'];
  return (
    <>
      <div class="fields roomy">
        <Field label="Order name" name="name" placeholder="From the files" />
        <Field label="Quantity" name="quantity" type="number" min={1} initial={1} hint="Of each file." />
        <Select label="Material" name="material" options={[usual, ...materials]} />
        <Field label="Colour" name="colour" placeholder="Any" />
        <Urgency />
      </div>
      <details>
        <summary>More settings</summary>
        <div class="fields roomy">
          <Select label="Quality" name="quality" options={[usual, ...qualities]} />
          <PrintFields blank={usual[1]} />
          <Routing />
        </div>
      </details>
    </>
  );
}

async function saveChanges(path: string, changes: object): Promise<void> {
  if (Object.keys(changes).length > 0) await send('PATCH', path, changes);
}

/** Changes an order's terms. */
export function OrderForm({ order, close }: { order: OrderView; close(): void }): VNode {
  const [initial] = useState<Fields>({
    priority: String(order.priority),
    due: localInput(order.due),
    customer: order.customer ?? '',
    printers: order.printers?.join(', ') ?? '',
    tags: order.tags.join(', '),
  });
  const due = (text: string): string => new Date(text).toISOString();
  const readers = { priority: Number, due, printers: commaList, tags: commaList };
  const save = (fields: Fields): Promise<void> =>
    saveChanges(`orders/${order.id}`, changedFields(initial, fields, readers)).then(close);
  return (
    <Form submit="Save" onSubmit={save}>
      <div class="fields">
        <Urgency initial={initial} />
        <Routing initial={initial} />
      </div>
    </Form>
  );
}

/** Changes what is asked of a part. Ready G-code has only a quantity and a colour to change. */
export function PartForm({ part, close }: { part: PartView; close(): void }): VNode {
  const [initial] = useState<Fields>({
    quantity: String(part.quantity),
    material: part.material,
    colour: part.colour ?? '',
    quality: part.quality,
    infill: String(part.infill ?? ''),
  });
  const save = (fields: Fields): Promise<void> =>
    saveChanges(`parts/${part.id}`, changedFields(initial, fields, { quantity: Number, infill: Number })).then(close);
  const including = (own: string, known: string[]): string[] => (known.includes(own) ? known : [own, ...known]);
  return (
    <Loaded from={usePresets()}>
      {({ materials, qualities }) => (
        <Form submit="Save" onSubmit={save}>
          <div class="fields">
            <Field label="Quantity" name="quantity" type="number" min={0} initial={initial.quantity} required />
            <Field label="Colour" name="colour" initial={initial.colour} placeholder="Any" />
            {part.kind === 'model' && (
              <>
                <Select
                  label="Material"
                  name="material"
                  options={including(initial.material, materials)}
                  initial={initial.material}
                />
                <Select
                  label="Quality"
                  name="quality"
                  options={including(initial.quality, qualities)}
                  initial={initial.quality}
                />
                <PrintFields blank="As it is" infill={initial.infill} />
              </>
            )}
          </div>
        </Form>
      )}
    </Loaded>
  );
}
