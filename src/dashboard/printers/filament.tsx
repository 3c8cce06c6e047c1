import type { VNode } from 'preact';
import { DialogButton } from '../controls/dialog.js';
import { Field, type Fields, Form, Select } from '../controls/form.js';
import { Loaded } from '../controls/page.js';
import { send } from '../state/api.js';
import { usePresets } from '../state/resource.js';
import type { PrinterView, TaskView } from '../types.js';
import { isPrinting } from './status.js';

interface FilamentProps {
  printer: PrinterView;
  /** What the plan asks for; the form then begins with it. */
  wanted?: TaskView['filament'];
}

/** Lets the operator say what is now loaded. */
export function FilamentButton(props: FilamentProps): VNode {
  return (
    <DialogButton label="Change filament" title={`Change the filament in ${props.printer.id}`}>
      {(close) => <FilamentForm {...props} close={close} />}
    </DialogButton>
  );
}

function FilamentForm({ printer, wanted, close }: FilamentProps & { close(): void }): VNode {
  const { material, colour } = wanted ?? printer.filament;
  const save = (fields: Fields): Promise<void> =>
    send('PUT', `printers/${printer.id}/filament`, {
      material: fields.material,
      colour: fields.colour.trim() || null,
      grams: fields.grams === '' ? null : Number(fields.grams),
    }).then(close);
  return (
    <Loaded from={usePresets()}>
      {({ materials }) => (
        <Form submit="It is loaded" onSubmit={save}>
          <p class="muted">
            {isPrinting(printer) && 'It is printing: wait for the end, unless its spool has run out. '}Load the spool
            first: a plate for it may start as soon as you confirm.
          </p>
          <div class="fields">
            <Select label="Material" name="material" options={materials} initial={material.toUpperCase()} />
            <Field label="Colour" name="colour" initial={colour} />
          </div>
          <Field
            label="Grams on the spool"
            name="grams"
            type="number"
            min={0}
            step="any"
            placeholder="Not known"
            hint="If you give it, no plate is started that needs more."
          />
        </Form>
      )}
    </Loaded>
  );
}
