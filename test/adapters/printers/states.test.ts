import { expect, it, onTestFinished, vi } from 'vitest';
import { stateOf } from '../../../adapters/printers/octoprint/status.js';
import { createReporter } from '../../../adapters/printers/shared/reporter.js';
import { bareStatus } from '../../../adapters/printers/shared/status.js';

const TEXTS = {
  printing: 'Starting,Printing,Pausing,Resuming,Finishing,Cancelling,Starting print from SD,Printing from SD',
  paused: 'Paused',
  busy: 'Starting to send file to SD,Sending file to SD,Transferring file to SD,Transferring file to printer,Operational',
  disconnected: 'Offline,Opening serial connection,Detecting serial connection,Connecting',
  error: 'Error,Offline after error',
};

it.each(Object.entries(TEXTS))("reads OctoPrint's texts for %s", (state, texts) => {
  for (const text of texts.split(',')) expect([text, stateOf({ text })]).toEqual([text, state]);
});

it('takes OctoPrint for idle only when it is ready and nothing else', () => {
  expect(stateOf({ text: 'Operational', flags: { operational: true, ready: true } })).toBe('idle');
  expect(stateOf({ text: 'Operational', flags: { operational: true, ready: true, cancelling: true } })).toBe(
    'printing',
  );
  expect(stateOf({ text: 'Something new', flags: { operational: true, ready: true } })).toBe('busy');
});

it('passes on a change of state at once, and of readings the last each second', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const seen: string[] = [];
  const reporter = createReporter(({ state, progress }) => seen.push(`${state} ${progress}`));
  for (const progress of [0.1, 0.2, 0.3]) reporter.offer({ ...bareStatus('printing', null), progress });
  expect(seen).toEqual(['printing 0.1']);
  vi.advanceTimersByTime(1000);
  reporter.offer(bareStatus('idle', null));
  reporter.offer(bareStatus('idle', null));
  expect(seen).toEqual(['printing 0.1', 'printing 0.3', 'idle null']);
  vi.runAllTimers();
  expect(seen).toHaveLength(3);
});
