#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { codeOf, isInputError, messageOf } from '../common/errors.js';
import { packageVersion } from '../common/paths.js';
import { addAccountCommands } from './accounts.js';
import { addBackupCommands } from './backup.js';
import { addDoctorCommand } from './doctor.js';
import { addModelsCommand } from './models.js';
import { addOrderActions } from './order-actions.js';
import { addPlanCommand } from './plan.js';
import { addPrinterCommands } from './printer.js';
import { addServeCommand } from './serve.js';
import { addStatusCommand } from './status.js';
import { addWorkerCommand } from './worker.js';

// Each command loads what it needs when it runs, so that the small ones start quickly.
const COMMANDS = [
  addServeCommand,
  addPlanCommand,
  addStatusCommand,
  addPrinterCommands,
  addOrderActions,
  addAccountCommands,
  addModelsCommand,
  addDoctorCommand,
  addBackupCommands,
  addWorkerCommand,
];

/** 1 is a command's own "not all went well". */
const EXIT = { wrongCall: 2, fault: 3 };

/** SQLite's words for these name neither the file nor a remedy. */
const STORAGE_FAULT = /^SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/;

/** A system error, such as a folder that cannot be written, explains itself; anything else is a bug. */
function explain(error: unknown): unknown {
  if (STORAGE_FAULT.test(codeOf(error) ?? '')) {
    return `The database cannot be used: ${messageOf(error)}. Check the data folder's free space and permissions.`;
  }
  return isInputError(error) || codeOf(error) ? messageOf(error) : error;
}

// Output that nobody reads any more, as behind `| head`, must not end a daemon or a restore halfway.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = EXIT.fault;
  });
}

const program = new Command('plateherd')
  .description('Runs a farm of 3D printers from the models that you drop in a folder')
  .version(packageVersion())
  .exitOverride();
for (const add of COMMANDS) add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
  } else {
    console.error(explain(error));
    process.exitCode = isInputError(error) ? EXIT.wrongCall : EXIT.fault;
  }
}
