#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { codeOf, isInputError, messageOf } from '../common/errors.js';
import { packagePath } from '../common/paths.js';
import { addModelsCommand } from './models.js';
import { addPlanCommand } from './plan.js';
import { addServeCommand } from './serve.js';

// Each command loads what it needs when it runs, so that the small ones start quickly.
const COMMANDS = [addServeCommand, addPlanCommand, addModelsCommand];

/** 1 is a command's own "not all went well". */
const EXIT = { wrongCall: 2, fault: 3 };

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const program = new Command('plateherd').description(description).version(version).exitOverride();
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
