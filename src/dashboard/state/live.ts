import { batch, computed, effect, signal } from '@preact/signals';
import type { AttentionView, PrinterView } from '../types.js';
import { apiUrl, read, revision } from './api.js';
import { caller } from './session.js';

/** The daemon pings every 5 s, so this is two missed pings and some slack. */
const SILENCE_MS = 12_000;
const RETRY_MS = 2000;
/** How often "in 5 min" and the like are worked out again. */
const TICK_MS = 15_000;

/** Every printer, as last reported. */
export const printers = signal<PrinterView[]>([]);
/** The same by id. */
export const printerById = computed(() => new Map(printers.value.map((printer) => [printer.id, printer])));
/** What needs a person; null until the first report. */
export const attention = signal<AttentionView | null>(null);
/** Only while it is `live` is the page known to be true. */
export const connection = signal<'connecting' | 'live' | 'lost'>('connecting');
/** The time, coarsely. */
export const now = signal(Date.now());
/** When the daemon last said anything. */
export const heardAt = signal<number | null>(null);

const visible = signal(!document.hidden);

/** Keeps the signals above true while somebody is signed in and looking. */
export function followFarm(): void {
  setInterval(() => {
    now.value = Date.now();
  }, TICK_MS);
  // A browser has six connections to a server for all its tabs, so a hidden tab gives its stream back.
  document.addEventListener('visibilitychange', () => {
    visible.value = !document.hidden;
  });
  effect(() => (caller.value && visible.value ? openStream() : undefined));
}

function applyPatches(patches: Partial<PrinterView>[]): void {
  const byId = new Map(patches.map((patch) => [patch.id, patch]));
  printers.value = printers.value.map((old) => (byId.has(old.id) ? { ...old, ...byId.get(old.id) } : old));
}

function applyAttention(needs: AttentionView): void {
  attention.value = needs;
  now.value = Date.now();
  if (connection.value === 'live') return;
  connection.value = 'live';
  revision.value++;
}

/** Gives the function that closes it. */
function openStream(): () => void {
  let source: EventSource | undefined;
  let timer: number | undefined;

  function after(delay: number, work: () => void): void {
    clearTimeout(timer);
    timer = window.setTimeout(work, delay);
  }

  function lose(): void {
    // A stream does not say why it was refused. If the session has ended, this request finds out.
    if (source?.readyState === EventSource.CLOSED) read('session').catch(() => {});
    source?.close();
    connection.value = 'lost';
    after(RETRY_MS, connect);
  }

  function on<Data>(name: string, apply: (data: Data) => unknown): void {
    source?.addEventListener(name, ({ data }) => {
      after(SILENCE_MS, lose);
      batch(() => {
        heardAt.value = Date.now();
        apply(JSON.parse(data));
      });
    });
  }

  function connect(): void {
    source = new EventSource(apiUrl('stream'));
    source.onerror = lose;
    after(SILENCE_MS, lose);
    on('printers', (all: PrinterView[]) => {
      printers.value = all;
    });
    on('patch', applyPatches);
    on('attention', applyAttention);
    on('change', () => revision.value++);
    on('ping', () => {});
  }

  connect();
  addEventListener('offline', lose);
  return () => {
    removeEventListener('offline', lose);
    clearTimeout(timer);
    source?.close();
    connection.value = 'connecting';
  };
}
