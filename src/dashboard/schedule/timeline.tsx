import type { VNode } from 'preact';
import { counted } from '../../common/text.js';
import { capital, joined, moment, percent, timeOfDay } from '../format.js';
import { printerById } from '../state/live.js';
import type { ScheduleView } from '../types.js';
import { isMidnight, placeOn, type Span, ticksOf } from './axis.js';

type Lane = ScheduleView['printers'][number];

function spanOf(from: string, to: string): Span {
  return { from: Date.parse(from), to: Date.parse(to) };
}

function tickText(at: number): string {
  return isMidnight(at)
    ? new Date(at).toLocaleDateString('en-GB', { weekday: 'short', day: 'numeric' })
    : timeOfDay(at);
}

/** A lane for each printer, beginning now. */
export function Timeline(props: { axis: Span; lanes: Lane[]; unstaffed: ScheduleView['unstaffed'] }): VNode {
  const { axis, lanes, unstaffed } = props;
  const ticks = ticksOf(axis).map((at) => ({ at, style: { left: placeOn(axis, { from: at, to: at })?.left } }));
  // A narrow screen shows every other label, and those must be the ones that name the days.
  const kept =
    Math.max(
      0,
      ticks.findIndex(({ at }) => isMidnight(at)),
    ) % 2;
  return (
    <div class="timeline">
      <div class="lanes">
        <div class="backdrop">
          {unstaffed.map(({ from, to }) => {
            const style = placeOn(axis, spanOf(from, to));
            return style && <span key={to} class="unstaffed" style={style} />;
          })}
          {ticks.map(({ at, style }) => (
            <span key={at} class="tick-line" style={style} />
          ))}
        </div>
        <div class="lane axis">
          <small class="lane-name">Now</small>
          <div class="track">
            {ticks.map(({ at, style }, index) => (
              <small key={at} class={index % 2 === kept ? undefined : 'minor'} style={style}>
                {tickText(at)}
              </small>
            ))}
          </div>
        </div>
        {lanes.map((lane) => (
          <LaneRow key={lane.id} lane={lane} axis={axis} />
        ))}
      </div>
    </div>
  );
}

function LaneRow({ lane: { id, unavailable, plates }, axis }: { lane: Lane; axis: Span }): VNode {
  const committed = plates.filter(({ kind }) => kind !== 'forecast').length;
  return (
    <div class="lane">
      <div class="lane-name" title={joined(id, unavailable)}>
        <a class="name" href={`#/printers/${id}`}>
          {id}
        </a>
        <small>
          {joined(printerById.value.get(id)?.simulated && 'Simulated', unavailable && capital(unavailable))}
        </small>
      </div>
      <div class="track">
        {plates.map(({ kind, jobId, startAt, endAt, copies, material, coverage }, index) => {
          const style = placeOn(axis, spanOf(startAt, endAt));
          const href = jobId === null ? `#/forecast/${id}/${index - committed}` : `#/jobs/${jobId}`;
          const what = counted(copies, 'copy', 'copies');
          const more = joined(material, coverage > 0 && `${percent(coverage)} covered`);
          const whole = `${capital(kind)} on ${id}: ${what}, ${more}, ${moment(startAt)} to ${moment(endAt)}`;
          return (
            style && (
              <a key={href} class={`slot ${kind}`} href={href} style={style} title={whole} aria-label={whole}>
                <strong>
                  {copies} <span>{copies === 1 ? 'copy' : 'copies'}</span>
                </strong>{' '}
                <span>{more}</span>
              </a>
            )
          );
        })}
      </div>
    </div>
  );
}
