import { destination, pino } from 'pino';
import type { Log } from '../common/log.js';

/** Lines that could not be written yet are dropped past this, so that a full disk cannot fill the memory too. */
const BACKLOG_BYTES = 1_000_000;

/** JSON lines on standard error or, at a terminal, plain ones. */
export function createLog(level: string): Log {
  if (process.stderr.isTTY) {
    const write = (line: string): void => {
      const { time, level: name, msg, err } = JSON.parse(line);
      const cause = err ? `: ${err.message}` : '';
      process.stderr.write(
        `${new Date(time).toLocaleTimeString()} ${name === 'info' ? '' : `${name}: `}${msg}${cause}\n`,
      );
    };
    return pino({ level, formatters: { level: (name) => ({ level: name }) } }, { write });
  }
  const stream = destination({ dest: 2, sync: true, maxLength: BACKLOG_BYTES });
  stream.on('error', () => {});
  return pino(
    { level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (name) => ({ level: name }) } },
    stream,
  );
}
