import { Gauge, Registry } from 'prom-client';
import type { Farm } from '../../farm/farm.js';
import type { AddRoute } from '../route.js';
import type { Services } from '../services.js';

const COPY_STATES = ['done', 'inProgress', 'waiting', 'held', 'cancelled'] as const;

/** A fresh registry for each scrape, so that a printer which left the farm leaves no series behind. */
async function measure(farm: Farm): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `plateherd_${name}`, help, labelNames, registers: [registry] });
  const state = gauge('printer_state', '1 for the state that a printer is in', 'printer', 'state');
  const clear = gauge('printer_bed_clear', '1 if its bed is confirmed clear', 'printer');
  const progress = gauge('printer_progress_ratio', 'Progress of its print', 'printer');
  const heat = gauge('printer_temperature_celsius', 'Measured temperature', 'printer', 'heater');
  for (const printer of farm.view.printers()) {
    state.labels(printer.id, printer.state).set(1);
    clear.labels(printer.id).set(Number(printer.bed === 'clear'));
    if (printer.progress !== null) progress.labels(printer.id).set(printer.progress);
    for (const [heater, reading] of Object.entries(printer.temperatures)) {
      if (reading) heat.labels(printer.id, heater).set(reading.actual);
    }
  }
  const orders = farm.view.orders({ open: true, limit: -1 });
  const copies = gauge('copies', 'Copies of open orders', 'state');
  for (const name of COPY_STATES) copies.labels(name).set(orders.reduce((sum, order) => sum + order[name], 0));
  gauge('orders_open', 'Orders with copies left').set(orders.length);
  gauge('orders_late', 'Open orders that will be late').set(orders.filter(({ late }) => late).length);
  const tasks = gauge('tasks', 'Things that need a person', 'kind');
  for (const { kind } of farm.view.attention().tasks) tasks.labels(kind).inc();
  const jobs = gauge('jobs_today', 'Jobs that ended today', 'result');
  const [today] = (await farm.view.statistics('day', 1)).rows;
  jobs.labels('failed').set(today.failed);
  jobs.labels('other').set(today.jobs - today.failed);
  gauge('resident_memory_bytes', 'Memory of the daemon with its worker threads').set(process.memoryUsage.rss());
  return registry;
}

export function metricsRoutes(route: AddRoute, { farm }: Services): void {
  route(
    { method: 'get', path: '/metrics', role: 'viewer', summary: 'Prometheus metrics', gives: 'text/plain' },
    async ({ http }) => {
      const registry = await measure(farm);
      return http.body(await registry.metrics(), 200, { 'Content-Type': registry.contentType });
    },
  );
}
