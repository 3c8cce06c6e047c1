import type { VNode } from 'preact';
import { commaList } from '../controls/changes.js';
import { Field, type Fields, Form, Select } from '../controls/form.js';
import { Loaded } from '../controls/page.js';
import { send } from '../state/api.js';
import { usePresets, useResource } from '../state/resource.js';
import type { OrderView, PartView } from '../types.js';

/** Answers what ready G-code leaves open: which printers it was sliced for, and which material. */
export function GcodeForm({ part, close }: { part: PartView; close(): void }): VNode {
  const { materials = [] } = usePresets().data ?? {};
  const order = useResource<OrderView>(`orders/${part.orderId}`, { once: true });
  async function save({ printers, material }: Fields): Promise<void> {
    // Naming the printers may start it at once, so the material goes first.
    if (material) await send('PATCH', `parts/${part.id}`, { material });
    const named = commaList(printers);
    if (named.join() !== (order.data?.printers ?? []).join()) {
      await send('PATCH', `orders/${part.orderId}`, { printers: named.length > 0 ? named : null });
    }
    close();
  }
  return (
    <Loaded from={order}>
      {({ printers }) => (
        <Form submit="Save" onSubmit={save}>
          <p class="muted">{part.hold}</p>
          <Field
            label="Sliced for printers"
            name="printers"
            initial={printers?.join(', ')}
            hint="The whole order goes only to these, and the G-code runs on them as it is. Separate by commas."
          />
          <Select label="Material" name="material" options={[['', 'As it is'], ...materials]} />
        </Form>
      )}
    </Loaded>
  );
}
