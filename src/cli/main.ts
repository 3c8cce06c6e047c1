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
    // A system error, such as a folder that cannot be written, explains itself; anything else is a bug.
    console.error(isInputError(error) || codeOf(error) ? messageOf(error) : error);
    process.exitCode = isInputError(error) ? EXIT.wrongCall : EXIT.fault;
  }
}
