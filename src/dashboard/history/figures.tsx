import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { duration } from '../../common/text.js';
import { Choice } from '../controls/choice.js';
import { Capped, type Column, Table } from '../controls/lists.js';
import { Download, Facts } from '../controls/marks.js';
import { Card, Empty, Loaded } from '../controls/page.js';
import { money, percent, weight } from '../format.js';
import { useResource } from '../state/resource.js';
import type { StatisticsView } from '../types.js';
import { DayPlot, MEASURES, type Row, topOf } from './plots.js';

const PERIODS = [
  [7, '7 days'],
  [30, '30 days'],
  [90, '90 days'],
  [365, 'Year'],
] as const;
const MOST_ROWS = 15;
/** Adding up weeks of jobs is the daemon's heaviest answer, and the sums move slowly. */
const CALM = { restMs: 15_000 };

function totalsOf(rows: Row[]): Record<string, string | number> {
  const sum = (key: Exclude<keyof Row, 'name'>): number => rows.reduce((total, row) => total + row[key], 0);
  return {
    Jobs: sum('jobs'),
    'Print time': duration(sum('printSeconds')),
    Utilisation: percent(sum('utilisation') / rows.length),
    'Failure rate': percent(sum('failed') / sum('jobs')),
    Filament: weight(sum('grams')),
    Cost: money(sum('cost')),
  };
}

/** Utilisation, failures, filament and cost: by day, by printer and by order. */
export function Figures(): VNode {
  const [days, setDays] = useState(30);
  const query = (by: string): string => `?by=${by}&days=${days}`;
  const byDay = useResource<StatisticsView>(`statistics${query('day')}`, CALM);
  const byPrinter = useResource<StatisticsView>(`statistics${query('printer')}`, CALM);
  const byOrder = useResource<StatisticsView>(`statistics${query('order')}`, CALM);
  const csv = (by: string): VNode => <Download path={`statistics.csv${query(by)}`}>CSV</Download>;
  return (
    <>
      <div class="line">
        <Choice<number> label="Period" options={PERIODS} value={days} onChange={setDays} />
      </div>
      <Loaded from={byPrinter}>
        {({ rows }) =>
          rows.some(({ jobs }) => jobs > 0) ? (
            <>
              <div class="card">
                <Facts tiles of={totalsOf(rows)} />
              </div>
              <Card title="By day" actions={csv('day')}>
                <Loaded from={byDay}>
                  {(daily) => (
                    <div class="plots">
                      {MEASURES.map((measure) => (
                        <DayPlot key={measure.key} rows={daily.rows} measure={measure} />
                      ))}
                    </div>
                  )}
                </Loaded>
              </Card>
              <Card title="By printer" actions={csv('printer')}>
                <Bars title="Printer" rows={rows} />
              </Card>
              <Card title="By order" actions={csv('order')}>
                <Loaded from={byOrder}>{(orders) => <Bars title="Order" rows={orders.rows} />}</Loaded>
              </Card>
            </>
          ) : (
            <Empty icon="history" title="No job ended in this period">
              <p>Utilisation, failures, filament and cost are plotted here once a print has ended.</p>
            </Empty>
          )
        }
      </Loaded>
    </>
  );
}

function Bars({ title, rows }: { title: string; rows: Row[] }): VNode {
  const bars = MEASURES.map((measure): Column<Row> => {
    const top = measure.show === percent ? 1 : topOf(rows, measure);
    const cell = (row: Row): VNode => (
      <span class={`bar ${measure.key}`}>
        <span>{measure.show(row[measure.key])}</span>
        <span class="rail">
          <span style={{ width: `${(row[measure.key] / top) * 100}%` }} />
        </span>
      </span>
    );
    return { title: measure.title, cell };
  });
  const columns: Column<Row>[] = [
    { title, cell: ({ name }) => <strong>{name}</strong> },
    { title: 'Jobs', kind: 'number', cell: ({ jobs }) => jobs },
    { title: 'Print time', kind: 'number', cell: ({ printSeconds }) => duration(printSeconds) },
    ...bars,
  ];
  return (
    <Capped items={rows} most={MOST_ROWS}>
      {(shown) => <Table rows={shown} columns={columns} keyOf={(row) => rows.indexOf(row)} />}
    </Capped>
  );
}
