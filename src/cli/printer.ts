import type { Command } from 'commander';
import { addPrinterActions } from './printer-actions.js';
import { addPrinterAddCommand } from './printer-add.js';

export function addPrinterCommands(program: Command): void {
  const printer = program.command('printer').description('add a printer, or act on one');
  addPrinterAddCommand(printer);
  addPrinterActions(program, printer);
}
