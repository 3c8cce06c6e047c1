import { type Context, found, stationOf } from '../context.js';
import { type AttentionView, storedTasks, type TaskView, viewAttention } from './attention.js';
import { type EventView, listEvents } from './events.js';
import {
  type JobDetailView,
  type JobFilter,
  type JobView,
  type JobYield,
  listJobs,
  viewJobDetail,
  viewJobYield,
} from './jobs.js';
import {
  listOrders,
  type OrderFilter,
  type OrderView,
  type PartDetailView,
  viewOrder,
  viewPartDetail,
} from './orders.js';
import { type PrinterView, type PrinterViewCache, viewPrinter } from './printers.js';
import { type ScheduleView, viewSchedule } from './schedule.js';
import type { Page } from './shared.js';
import { type Grouping, type StatisticsView, viewStatistics } from './statistics.js';

/** The farm as people and programs see it. Nothing here holds a host's key or address. */
export interface Views {
  printers(): PrinterView[];
  printer(id: string): PrinterView;
  orders(filter: OrderFilter): OrderView[];
  order(id: number): OrderView;
  part(id: number): PartDetailView;
  jobs(filter: JobFilter): JobView[];
  job(id: number): JobDetailView;
  jobYield(id: number): JobYield;
  events(page: Page): EventView[];
  statistics(by: Grouping, days: number): Promise<StatisticsView>;
  attention(): AttentionView;
  schedule(hours: number): ScheduleView;
}

export function createViews(context: Context): Views {
  const cache: PrinterViewCache = new WeakMap();
  let tasks: { version: number; list: TaskView[] } | undefined;
  const printers = (): PrinterView[] => [...context.stations.values()].map((each) => viewPrinter(context, each, cache));
  return {
    printers,
    printer: (id) => viewPrinter(context, stationOf(context, id), cache),
    orders: (filter) => listOrders(context, filter),
    order: (id) => viewOrder(context, found(context.store.orders, id, 'order')),
    part: (id) => viewPartDetail(context, id),
    jobs: (filter) => listJobs(context, filter),
    job: (id) => viewJobDetail(context, id),
    jobYield: (id) => viewJobYield(context, id),
    events: (page) => listEvents(context, page),
    statistics: (by, days) => viewStatistics(context, by, days),
    attention() {
      if (tasks?.version !== context.version()) tasks = { version: context.version(), list: storedTasks(context) };
      return viewAttention(context, printers(), tasks.list);
    },
    schedule: (hours) => viewSchedule(context, printers(), hours),
  };
}
