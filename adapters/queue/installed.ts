import { execFile } from 'node:child_process';
import { basename, resolve } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../src/common/errors.js';
import { orca } from '../slicers/orca/dialect.js';
import { prusa } from '../slicers/prusa/dialect.js';

/** An AppImage unpacks itself first. */
const START_MS = 60_000;

export type Commands = Partial<Record<'prusa' | 'orca', string>>;

/** The slicers that start on this machine: those that are named, which must, and any under their usual names. */
export async function findInstalled(named: Commands): Promise<Commands> {
  const found: Commands = {};
  for (const [engine, dialect] of [['prusa', prusa] as const, ['orca', orca] as const]) {
    const given = named[engine] ?? dialect.command;
    const command = basename(given) === given ? given : resolve(given);
    try {
      await promisify(execFile)(command, ['--help'], { timeout: START_MS });
      found[engine] = command;
    } catch {
      if (named[engine]) throw new InputError(`${dialect.name} cannot be started as "${command}". Check --${engine}.`);
    }
  }
  return found;
}
