import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Field, type Option, Select } from '../controls/form.js';
import { Loaded } from '../controls/page.js';
import { capital, dimensions } from '../format.js';
import { useResource } from '../state/resource.js';
import type { PrinterModel, Probe } from '../types.js';

const GENERIC = 'generic';
const SIDES = ['width', 'depth', 'height'] as const;
const SHAPES: Option[] = [
  ['rectangle', 'Rectangle'],
  ['round', 'Round'],
];

/** The fields `model`, `width`, `depth`, `height` and `shape`. The bed is the host's proposal, or else the model's. */
export function ModelAndBed({ proposed }: { proposed: Probe['bed'] }): VNode {
  const models = useResource<PrinterModel[]>('models', { once: true });
  return <Loaded from={models}>{(all) => <Picker models={all} proposed={proposed} />}</Loaded>;
}

function Picker({ models, proposed }: { models: PrinterModel[]; proposed: Probe['bed'] }): VNode {
  const [model, setModel] = useState(models.find(({ id }) => id === GENERIC) ?? models[0]);
  const makers = [...new Set(models.map(({ manufacturer }) => manufacturer))].sort((a, b) => a.localeCompare(b));
  const ofMaker = (maker: string): PrinterModel[] => models.filter(({ manufacturer }) => manufacturer === maker);
  const bed = proposed ?? model.bed;
  const larger = model.id !== GENERIC && SIDES.some((side) => bed[side] > model.bed[side]);
  return (
    <>
      <div class="fields">
        <Select
          label="Maker"
          name="maker"
          options={makers}
          initial={model.manufacturer}
          onChange={(maker) => setModel(ofMaker(maker)[0])}
        />
        <Select
          label="Model"
          name="model"
          options={ofMaker(model.manufacturer).map(({ id, name }) => [id, name])}
          initial={model.id}
          onChange={(chosen) => setModel(models.find(({ id }) => id === chosen) ?? model)}
        />
      </div>
      <p class={larger ? 'callout warning' : 'muted'}>
        The model gives the start and end G-code. The size below is {proposed ? "the host's" : "the model's"}
        {larger && `, and is larger than this model's ${dimensions(SIDES.map((side) => model.bed[side]))}`}. Check it
        against the machine: parts are placed anywhere inside it.
      </p>
      <div class="fields small" key={proposed ? '' : model.id}>
        {SIDES.map((side) => (
          <Field
            key={side}
            label={`${capital(side)} (mm)`}
            name={side}
            type="number"
            min={1}
            step="any"
            initial={bed[side]}
            required
          />
        ))}
        <Select label="Shape" name="shape" options={[['', "The model's"], ...SHAPES]} initial={proposed?.shape ?? ''} />
      </div>
    </>
  );
}
