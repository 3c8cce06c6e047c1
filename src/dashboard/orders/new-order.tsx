import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { counted } from '../../common/text.js';
import { type Fields, Form } from '../controls/form.js';
import { Icon } from '../controls/icon.js';
import { Capped } from '../controls/lists.js';
import { Progress } from '../controls/marks.js';
import { Card } from '../controls/page.js';
import { fileSize, percent } from '../format.js';
import { notify } from '../state/notices.js';
import { go, route } from '../state/route.js';
import { NewOrderFields } from './order-fields.js';
import { chosenFiles, droppedFiles, type Picked } from './pick-files.js';
import { draft, setDraft, uploadDraft, uploading } from './upload.js';

const MOST_FILES = 6;

function addFiles(files: Picked[]): void {
  if (uploading.value) notify('Wait for the upload to end before you add files.', { failed: true });
  else if (files.length === 0) notify('There is no file in that.', { failed: true });
  else setDraft([...draft.value, ...files]);
}

/** Takes files that are dropped anywhere on the page. Gives whether some are being dragged over it. */
function useDrop(): boolean {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
    const drop = (event: DragEvent): void => {
      setOver(false);
      if (!event.dataTransfer || !hasFiles(event)) return;
      droppedFiles(event.dataTransfer).then(addFiles, (error) => notify(messageOf(error), { failed: true }));
    };
    addEventListener('dragover', (event) => setOver(hasFiles(event)), { signal: stop.signal });
    addEventListener('dragleave', (event) => event.relatedTarget || setOver(false), { signal: stop.signal });
    addEventListener('drop', drop, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return over;
}

function Chooser({ folder = false }: { folder?: boolean }): VNode {
  const input = useRef<HTMLInputElement>(null);
  function take(element: HTMLInputElement): void {
    addFiles(chosenFiles(element.files ?? []));
    element.value = '';
  }
  function open(): void {
    if (!input.current) return;
    input.current.webkitdirectory = folder;
    input.current.click();
  }
  return (
    <>
      <button type="button" onClick={open}>
        {folder ? 'Choose a folder' : 'Choose files'}
      </button>
      <input ref={input} type="file" multiple hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}

/** The drop zone and, once it has files, the terms of their order. */
export function NewOrder(): VNode {
  const over = useDrop();
  return (
    <>
      <div class={over ? 'drop-zone over' : 'drop-zone'}>
        <Icon name="upload" />
        <div class="grow">
          <strong>Drop files or folders to order them</strong>
          <p class="muted">
            STL, 3MF, OBJ, STEP, G-code or ZIP. A name like <code>clip_x4.stl</code> asks for four.
          </p>
        </div>
        <div class="buttons">
          <Chooser />
          <Chooser folder />
        </div>
      </div>
      {draft.value.length > 0 && <Draft />}
    </>
  );
}

function Draft(): VNode {
  const files = draft.value;
  const upload = uploading.value;
  async function order(fields: Fields): Promise<void> {
    if (uploading.value) return;
    const due = fields.due && new Date(fields.due).toISOString();
    const here = route.value;
    const { id, name, quantity, repeated } = await uploadDraft({ ...fields, due }).catch((error) => {
      // The form that would show it is gone.
      if (route.value !== here) notify(messageOf(error), { failed: true });
      throw error;
    });
    const what = `${name}: ${counted(quantity, 'copy', 'copies')}`;
    const earlier = `An earlier try had already ordered ${what}. If you changed the form since, change the order too.`;
    notify(repeated ? earlier : `Ordered ${what}.`, { failed: repeated });
    if (route.value === here) go(`#/orders/${id}`);
  }
  const discard = (
    <button type="button" disabled={upload?.share === 1} onClick={() => (upload ? upload.stop() : setDraft([]))}>
      {upload ? 'Stop' : 'Discard'}
    </button>
  );
  const total = fileSize(files.reduce((sum, { file }) => sum + file.size, 0));
  return (
    <Card title="New order" actions={<small>{`${counted(files.length, 'file')}, ${total}`}</small>}>
      <Capped items={files} most={MOST_FILES}>
        {(shown) => (
          <ul class="chips">
            {shown.map((picked) => (
              <li key={picked.path}>
                {picked.path}
                <button
                  type="button"
                  class="quiet"
                  aria-label={`Leave out ${picked.path}`}
                  disabled={!!upload}
                  onClick={() => setDraft(files.filter((other) => other !== picked))}
                >
                  <Icon name="close" />
                </button>
              </li>
            ))}
          </ul>
        )}
      </Capped>
      <Form submit="Order" onSubmit={order} buttons={discard}>
        <NewOrderFields />
        {upload && (
          <div class="stack tight">
            <Progress share={upload.share} label="Upload" />
            <small>
              {upload.share < 1 ? `Uploading: ${percent(upload.share)}` : 'Reading and orienting the parts…'}
            </small>
          </div>
        )}
      </Form>
    </Card>
  );
}
