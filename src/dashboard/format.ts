const DAY_MS = 86_400_000;
/** Further away than this, a weekday's name is ambiguous. */
const NAMED_DAYS = 6;

const clock = new Intl.DateTimeFormat(undefined, { hour: 'numeric', minute: '2-digit' });
const weekday = new Intl.DateTimeFormat('en', { weekday: 'short' });

/** "14:05", in the reader's zone and habit. */
export function timeOfDay(at: string | number): string {
  return clock.format(new Date(at));
}

/** "today 14:05", "tomorrow 08:00", "Thu 08:00" or "3 Mar 08:00". */
export function moment(at: string | number, now = Date.now()): string {
  const date = new Date(at);
  const days = Math.round((new Date(at).setHours(0, 0, 0, 0) - new Date(now).setHours(0, 0, 0, 0)) / DAY_MS);
  const year = date.getFullYear() === new Date(now).getFullYear() ? undefined : 'numeric';
  const day =
    ['yesterday', 'today', 'tomorrow'][days + 1] ??
    (days > 0 && days <= NAMED_DAYS
      ? weekday.format(date)
      : date.toLocaleDateString('en-GB', { day: 'numeric', month: 'short', year }));
  return `${day} ${timeOfDay(at)}`;
}

/** An instant as the value of a `datetime-local` input. */
export function localInput(at: string | null): string {
  if (at === null) return '';
  const date = new Date(at);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** A share from 0 to 1 as "42%". Only the whole is 100%. */
export function percent(share: number): string {
  return `${share < 1 ? Math.min(99, Math.round(share * 100)) : 100}%`;
}

/** "4.2 g", "380 g" or "1.25 kg". */
export function weight(grams: number): string {
  if (grams >= 999.5) return `${(grams / 1000).toFixed(2)} kg`;
  return `${grams < 10 ? Number(grams.toFixed(1)) : Math.round(grams)} g`;
}

/** The farm file's prices have no currency, so neither has this. */
export function money(cost: number): string {
  return cost.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
}

/** "12 kB" or "3.4 MB". */
export function fileSize(bytes: number): string {
  return bytes < 999_000 ? `${Math.ceil(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** "20 × 20 × 5.5 mm". */
export function dimensions(lengths: number[]): string {
  const short = (length: number): number => Number(length < 1 ? length.toPrecision(2) : length.toFixed(1));
  return `${lengths.map(short).join(' × ')} mm`;
}

/** With a capital first letter. */
export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The facts that are there, on one line. */
export function joined(...facts: (string | null | undefined | false)[]): string {
  return facts.filter(Boolean).join(' · ');
}
