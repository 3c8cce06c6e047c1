export type { Caller, Role } from '../access/roles.js';
export type { Decision } from '../farm/jobs/settle.js';
export type { AttentionView, TaskView } from '../farm/views/attention.js';
export type { EventView } from '../farm/views/events.js';
export type { ForecastView } from '../farm/views/forecast.js';
export type { JobDetailView, JobView } from '../farm/views/jobs.js';
export type { OrderView, PartDetailView, PartView } from '../farm/views/orders.js';
export type { PrinterView } from '../farm/views/printers.js';
export type { ScheduleView } from '../farm/views/schedule.js';
export type { StatisticsView } from '../farm/views/statistics.js';
export type { TokenView, UserView } from '../http/routes/accounts.js';
export type { PrinterModel, Probe } from '../http/services.js';

/** What a colour says: nothing, all is well, work is under way, look at this, something is wrong. */
export type Tone = 'plain' | 'good' | 'busy' | 'warning' | 'bad';
