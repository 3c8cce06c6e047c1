import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Action } from '../controls/action.js';
import { Badge, Facts, Filament } from '../controls/marks.js';
import { Card, Loaded, Page } from '../controls/page.js';
import { capital, dimensions, joined } from '../format.js';
import { send } from '../state/api.js';
import { useResource } from '../state/resource.js';
import type { PartDetailView } from '../types.js';
import { Viewer } from '../viewer/viewer.js';
import { CopyProgress, PartWait, partName } from './order-marks.js';
import { ChangePart } from './order-page.js';

/** One part in 3D, with the poses that it could be printed in. */
export function PartPage({ id }: { id: number }): VNode {
  return (
    <Loaded from={useResource<PartDetailView>(`parts/${id}`)}>
      {(part) => (
        <Page title={partName(part)} back={[`#/orders/${part.orderId}`, 'Order']} actions={<ChangePart part={part} />}>
          <PartWait part={part} />
          {part.poses.length > 0 ? (
            <Posed key={JSON.stringify([part.size, part.poses])} part={part} />
          ) : (
            <About part={part} />
          )}
        </Page>
      )}
    </Loaded>
  );
}

function Posed({ part }: { part: PartDetailView }): VNode {
  const [index, setIndex] = useState(0);
  const { asGiven, reason } = part.poses[index];
  return (
    <div class="columns">
      <div class="card stack">
        <Viewer path={`parts/${part.id}/model?pose=${index}`} name={part.file} />
        <p>{reason}</p>
      </div>
      <div class="stack loose">
        <fieldset class="card stack tight">
          <legend>Poses</legend>
          {part.poses.map((pose, at) => (
            <label key={at} class="tick option">
              <input type="radio" name="pose" checked={at === index} onChange={() => setIndex(at)} />
              <span class="grow">
                {pose.asGiven ? 'As in the file' : `Pose ${at + 1}`} {at === 0 && <Badge tone="good">In use</Badge>}
                <small>
                  {joined(
                    `${dimensions([pose.height])} tall`,
                    pose.needsSupports ? 'supports' : 'no supports',
                    pose.supportArea >= 1 && `${Math.round(pose.supportArea)} mm² overhang`,
                    pose.needsBrim && 'brim',
                  )}
                </small>
              </span>
            </label>
          ))}
          {index > 0 && (
            <Action
              class="primary"
              run={() => send('PUT', `parts/${part.id}/pose`, { index })}
              done="Copies that have not started will be printed in this pose."
            >
              {asGiven ? "Keep the file's pose" : 'Use this pose'}
            </Action>
          )}
        </fieldset>
        <About part={part} />
      </div>
    </div>
  );
}

function About({ part }: { part: PartDetailView }): VNode {
  return (
    <Card title={part.kind === 'model' ? 'Part' : 'Ready G-code'}>
      <CopyProgress of={part} />
      <Facts
        of={{
          Size: part.size && dimensions(part.size),
          Filament: <Filament of={part} />,
          ...(part.kind === 'model' && {
            Quality: capital(part.quality),
            Infill: part.infill !== null && `${part.infill}%`,
            Supports: part.supports ? 'Yes' : 'No',
            Brim: part.brim ? 'Yes' : 'No',
          }),
        }}
      />
      {part.notes.map((note) => (
        <p key={note} class="muted">
          {note}
        </p>
      ))}
    </Card>
  );
}
