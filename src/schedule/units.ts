// Inside the scheduler, instants and durations alike are in milliseconds.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The least gain in time for which a sliced plate is given up, or a printer is kept from standing idle. */
export const WORTHWHILE_GAIN = 20 * MINUTE;
