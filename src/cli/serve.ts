import type { Command } from 'commander';
import type { FarmConfig } from '../config/schema.js';
import type { Daemon } from '../daemon/daemon.js';
import { configFlag, dataFlag, flag, number } from './options.js';

interface ServeFlags {
  data: string;
  config?: string;
  host: string;
  port: number;
  basePath?: string;
  trustProxy?: boolean;
  logLevel: string;
}

export const DEFAULT_PORT = 7420;

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the farm: watch the inbox, drive the printers and serve the dashboard')
    .addOption(dataFlag())
    .addOption(configFlag())
    .addOption(flag('--host <address>', 'the address to listen on').default('127.0.0.1'))
    .addOption(
      flag('--port <n>', 'the port to listen on; 0 takes a free one')
        .argParser(number({ max: 65535, whole: true }))
        .default(DEFAULT_PORT),
    )
    .addOption(
      flag('--log-level <level>', 'how much to log').choices(['debug', 'info', 'warn', 'error']).default('info'),
    )
    .addOption(flag('--base-path <path>', 'serve under this sub-path, for a proxy that passes it on'))
    .addOption(flag('--trust-proxy', "take the caller's address from X-Forwarded-For"))
    .action(serve);
}

async function serve(flags: ServeFlags): Promise<void> {
  const [{ createLog }, { startDaemon }] = await Promise.all([
    import('../daemon/log.js'),
    import('../daemon/daemon.js'),
  ]);
  const log = createLog(flags.logLevel);
  const stopped = new Promise<string>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => resolve(signal));
  });
  const token = process.env.PLATEHERD_TOKEN || undefined;
  let lastGood: FarmConfig | undefined;
  for (let { port } = flags; ; ) {
    const daemon = await startDaemon({ ...flags, port, log, token, lastGood });
    port = Number(new URL(daemon.url).port || 80);
    console.log(greeting(daemon));
    const signal = await Promise.race([stopped, daemon.restoreWaiting]);
    log.info({ signal }, signal ? 'Stopping; running prints go on' : 'Starting again on a restored backup');
    lastGood = daemon.farm.context.config;
    await daemon.close();
    if (signal) return;
  }
}

function greeting(daemon: Daemon): string {
  const simulated = daemon.farm.view.printers().filter((printer) => printer.simulated);
  const lines = [
    'Plateherd is running.',
    `  Dashboard: ${daemon.signInUrl ?? daemon.url}`,
    `  Inbox:     ${daemon.inbox}`,
    `  Farm file: ${daemon.farmFile.path}`,
  ];
  if (simulated.length > 0) lines.push(`  SIMULATED, printing nothing: ${simulated.map(({ id }) => id).join(', ')}`);
  if (daemon.farm.view.printers().some(({ bed, job }) => bed === 'occupied' && !job)) {
    lines.push('  No printer starts until you say, on the dashboard, that its bed is clear.');
  }
  return lines.join('\n');
}
