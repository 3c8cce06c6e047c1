import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Badge } from '../controls/marks.js';
import { Card } from '../controls/page.js';
import type { Decision, JobDetailView } from '../types.js';
import type { Verdict } from './clear-bed.js';
import { CopyList } from './copy-list.js';
import type { Copy } from './drawing.js';
import { Plate } from './plate.js';
import { tappedOn, toggleTap } from './tapped.js';

const DECISIONS: [Decision, string][] = [
  ['reprint', 'Print them again'],
  ['accept', 'Count them as good'],
  ['drop', 'Give them up'],
];

interface SorterProps {
  job: JobDetailView;
  /** Whether the operator must also say what becomes of the copies that are not tapped. */
  asks: boolean;
  /** The button that sends the verdict. */
  children(verdict: Verdict): ComponentChildren;
}

/** Lets the operator tap the bad copies of a finished plate, or the good ones of any other. */
export function Sorter({ job, asks, children }: SorterProps): VNode {
  const tapped = tappedOn(job);
  const [decision, setDecision] = useState<Decision>('reprint');
  const finished = job.state === 'finished' && !asks;
  const mark = finished ? 'bad' : 'good';
  const isOpen = ({ result }: Copy): boolean => result === 'pending' || result === 'held';
  function toggle(copy: Copy): void {
    if (isOpen(copy)) toggleTap(job, copy.position);
  }
  const open = job.plate.filter(isOpen).length;
  const others = open - tapped.length;
  const [good, again] = finished ? [others, tapped.length] : [tapped.length, others];
  const fate = {
    reprint: `${good} good, ${again} to print again`,
    accept: `${good + again} good`,
    drop: `${good} good, ${again} given up`,
  };
  const row = (copy: Copy, name: VNode): VNode | null =>
    isOpen(copy) ? (
      <button type="button" class="copy-row" aria-pressed={tapped.includes(copy.position)} onClick={() => toggle(copy)}>
        {name}
        {tapped.includes(copy.position) && <Badge tone={mark}>{finished ? 'Rejected' : 'Good'}</Badge>}
      </button>
    ) : null;
  return (
    <>
      <div class="columns">
        <Card title={open > 0 ? `Tap any copy that is ${mark}` : 'Its copies are settled'}>
          <Plate layout={job} marks={new Map(tapped.map((position) => [position, mark]))} onTap={toggle} />
        </Card>
        <div class="stack loose">
          {asks && (
            <fieldset class="card stack tight">
              <legend>{tapped.length > 0 ? 'What becomes of the other copies?' : 'What becomes of the copies?'}</legend>
              {DECISIONS.map(([value, text]) => (
                <label key={value} class="tick">
                  <input
                    type="radio"
                    name="decision"
                    checked={decision === value}
                    onChange={() => setDecision(value)}
                  />
                  {text}
                </label>
              ))}
            </fieldset>
          )}
          <Card title="Copies">
            <CopyList plate={job.plate} row={row} />
          </Card>
        </div>
      </div>
      <div class="verdict card">
        <strong class="grow" role="status">
          {open > 0 ? fate[decision] : 'Take everything off the bed'}
        </strong>
        {children({ [finished ? 'reject' : 'keep']: tapped, decision: asks ? decision : undefined })}
      </div>
    </>
  );
}
