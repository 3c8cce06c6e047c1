import { DateTime, Info } from 'luxon';
import { InputError } from '../../common/errors.js';

const MONTH_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
/** Outside these years a due date is a slip of the finger. */
const YEARS = { first: 2000, last: 2099 };
/** A spreadsheet shows an unformatted date as the days since this one. */
const SERIAL_EPOCH = DateTime.utc(1899, 12, 30);
const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[.,]? */;
const TIME =
  /(?:,? (?:at )?|t)(\d{1,2})(?:(?::(\d\d))(?::(\d\d)(?:\.\d+)?)? ?(am|pm)?| ?(am|pm)) ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$/;

type Day = { year: number; month: number; day: number };

let monthNames: string[][] | undefined;

function monthOf(word: string): number {
  monthNames ??= MONTH_LANGUAGES.map((locale) => Info.months('long', { locale }).map((name) => name.toLowerCase()));
  const months = new Set(
    monthNames.flatMap((names) => names.flatMap((name, at) => (name.startsWith(word) ? [at + 1] : []))),
  );
  return word.length >= 3 && months.size === 1 ? [...months][0] : Number.NaN;
}

function dayOf(year: string, month: string | number, day: string): Day {
  return { year: Number(year) + (year.length === 2 ? YEARS.first : 0), month: Number(month), day: Number(day) };
}

/** Every day that the text could mean. */
function readingsOf(text: string, dotsAreDayFirst: boolean): Day[] {
  const yearFirst = /^(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)[.日일]?$|^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) {
    const [year, month, day] = yearFirst.slice(1).filter(Boolean);
    return [dayOf(year, month, day)];
  }
  const yearLast = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(text);
  if (yearLast) {
    const [, first, separator, second, year] = yearLast;
    const dayFirst = dayOf(year, second, first);
    // 27-03-24 is also a short way to write 2027-03-24.
    const shortIso = separator === '-' && year.length === 2 && first.length === 2 ? [dayOf(first, second, year)] : [];
    const isDayFirst = first === second || (separator === '.' && dotsAreDayFirst && dayFirst.month <= 12);
    return [dayFirst, ...(isDayFirst ? [] : [dayOf(year, first, second)]), ...shortIso];
  }
  if (/^\d{5}([.,]0+)?$/.test(text)) {
    const { year, month, day } = SERIAL_EPOCH.plus({ days: Number.parseInt(text, 10) });
    return [{ year, month, day }];
  }
  const words = text.replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b/g, '').match(/\p{L}+|\d+/gu) ?? [];
  const numbers = words.filter((word) => /\d/.test(word));
  const month = words.find((word) => !/\d/.test(word));
  if (!month || words.length !== 3 || numbers.length !== 2) return [];
  const [day, year] = numbers[0].length === 4 ? numbers.toReversed() : numbers;
  return [dayOf(year, monthOf(month), day)];
}

/** A due date in milliseconds since 1970. A day without a time is due at its end, in the farm's time zone. */
export function readDate(given: string, timezone: string, dotsAreDayFirst = false): number {
  const text = given.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const [clock = '', hour, minute = '0', second = '0', half, bareHalf, offset] = TIME.exec(text) ?? [];
  const afternoon = half ?? bareHalf;
  const time = hour
    ? {
        hour: afternoon && Number(hour) <= 12 ? (Number(hour) % 12) + (afternoon === 'pm' ? 12 : 0) : Number(hour),
        minute: Number(minute),
        second: Number(second),
      }
    : { hour: 23, minute: 59, second: 59 };
  const zone = offset ? `UTC${offset.replace(/^[a-z]+$/, '').replace(/(\d\d)(\d\d)$/, '$1:$2')}` : timezone;
  const readings = readingsOf(text.slice(0, text.length - clock.length), dotsAreDayFirst)
    .filter(({ year, month }) => year >= YEARS.first && year <= YEARS.last && month >= 1)
    .map((day) => DateTime.fromObject({ ...day, ...time }, { zone, locale: 'en-GB' }))
    .filter((reading) => reading.isValid);
  if (readings.length === 0) throw new InputError('is not a date with a day, month and year. Write it like 2027-03-24');
  if (new Set(readings.map((reading) => reading.toMillis())).size === 1) return readings[0].toMillis();
  const [one, other] = readings.map((reading) => reading.toFormat('d MMMM yyyy'));
  const [oneIso, otherIso] = readings.map((reading) => reading.toISODate());
  throw new InputError(`could be ${one} or ${other}. Which is meant? Write ${oneIso} or ${otherIso}`);
}

function dottedNumbers(text: string): number[] {
  return /(?<![\d.])(\d\d?)\. ?(\d\d?)\. ?\d\d/.exec(text)?.slice(1).map(Number) ?? [];
}

/**
 * Whether a sheet shows that its dotted dates have the day first: by one such as 24.03.2027, or by the semicolons of a
 * country that writes decimal commas. One such as 03.24.2027 shows that they do not.
 */
export function showsDayFirst(dates: string[], delimiter?: string): boolean {
  const numbers = dates.map(dottedNumbers);
  return !numbers.some(([, second]) => second > 12) && (delimiter === ';' || numbers.some(([first]) => first > 12));
}

/** A remark on a date that is read day first only because the rest of its sheet says so. */
export function dottedDateRemark(text: string): string | undefined {
  const [day, month] = dottedNumbers(text);
  return day <= 12 && month <= 12 && day !== month ? 'dates with dots are read with the day first' : undefined;
}
