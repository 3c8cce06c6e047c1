import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../common/text.js';
import { configFlag, dataFlag } from './options.js';
import { plain } from './print.js';

export function addBackupCommands(program: Command): void {
  program
    .command('backup [folder]')
    .description('copy all that the farm needs to a new folder (default: under backups in the data folder)')
    .addOption(dataFlag())
    .addOption(configFlag())
    .action(backUp);
  program
    .command('restore <backup>')
    .description('put a backup in place, also under a running daemon; the present data is kept aside')
    .addOption(dataFlag())
    .action(restore);
}

async function backUp(folder: string | undefined, { data, config }: { data: string; config?: string }): Promise<void> {
  const [{ makeBackup }, { farmFileOf }, { stampOf }, { sizeText }] = await Promise.all([
    import('../operations/backup/make.js'),
    import('../operations/backup/farm-files.js'),
    import('../operations/backup/manifest.js'),
    import('../store/disk.js'),
  ]);
  const target = resolve(folder ?? join(data, 'backups', `manual-${stampOf(Date.now())}`));
  const { files, warnings } = await makeBackup({ data, farmFile: config ?? farmFileOf(data), target });
  const size = sizeText(files.reduce((sum, { bytes }) => sum + bytes, 0));
  console.log(`Backed up ${counted(files.length, 'file')} (${size}) to ${target}`);
  for (const warning of warnings) console.error(plain(warning));
  if (warnings.length > 0) process.exitCode = 1;
}

async function restore(backup: string, { data }: { data: string }): Promise<void> {
  const [{ restoreBackup }, { AFTER_RESTORE }] = await Promise.all([
    import('../operations/backup/restore.js'),
    import('../operations/backup/distrust.js'),
  ]);
  const { savedAt, keptIn, handedOver, laterOrders, laterCopies, notes } = await restoreBackup({ backup, data });
  const lines = [`Restored the backup of ${savedAt}.${handedOver ? ' The running daemon has taken it over.' : ''}`];
  if (keptIn) lines.push(`The data that it replaced is in ${keptIn}`);
  if (laterOrders.length > 0) {
    lines.push('These orders came after the backup. Drop them again if they are still wanted:');
    lines.push(...laterOrders.map((name) => `  ${name}`));
  }
  if (laterCopies.length > 0) {
    lines.push('These were printed or begun after the backup. Lower their quantities, or they are printed again:');
    lines.push(
      ...laterCopies.map(({ order, file, copies }) => `  ${order}: ${counted(copies, 'copy', 'copies')} of ${file}`),
    );
  }
  lines.push(...notes, 'Accounts and tokens are as they were then.', AFTER_RESTORE);
  console.log(plain(lines.join('\n')));
}
