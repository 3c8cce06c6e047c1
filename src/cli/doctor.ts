import type { Command } from 'commander';
import { counted } from '../common/text.js';
import type { Finding } from '../operations/doctor/finding.js';
import { configFlag, dataFlag } from './options.js';
import { plain } from './print.js';

const MARKS = { ok: 'ok     ', warning: 'WARNING', problem: 'PROBLEM' };

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check the farm file, hosts, slicer, Redis, inbox and disk, and say what to do')
    .addOption(dataFlag())
    .addOption(configFlag())
    .option('--json', 'as JSON')
    .action(doctor);
}

async function doctor(flags: { data: string; config?: string; json?: boolean }): Promise<void> {
  const { examineFarm } = await import('../operations/doctor/doctor.js');
  const findings: Finding[] = [];
  for await (const finding of examineFarm(flags)) {
    findings.push(finding);
    if (!flags.json) console.log(plain(`${MARKS[finding.level]}  ${finding.subject}: ${finding.text}`));
  }
  const count = (level: Finding['level']): number => findings.filter((finding) => finding.level === level).length;
  const summary = `\n${counted(count('problem'), 'problem')}, ${counted(count('warning'), 'warning')}.`;
  console.log(flags.json ? JSON.stringify(findings, null, 2) : summary);
  if (count('problem') > 0) process.exitCode = 1;
}
