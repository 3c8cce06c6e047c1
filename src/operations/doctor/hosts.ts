import { createHost } from '../../../adapters/printers/index.js';
import { probeHost } from '../../../adapters/printers/probe.js';
import { messageOf } from '../../common/errors.js';
import type { PrinterConfig } from '../../config/schema.js';
import type { Slicer } from '../../farm/ports/slicer.js';
import { ok, problem, type Verdict, warning } from './finding.js';

/** Hosts give the axes' travel, which is often a little more or less than the bed. */
const BED_TOLERANCE_MM = 10;

const REMEDIES: Record<string, string> = {
  offline: 'Check that it is switched on, and its host.url.',
  unauthorised: 'Put a valid key in its host.apiKey.',
  disconnected: 'Switch the printer on, and connect it in its host.',
  error: 'Clear the fault in its host.',
};

/** Asks a printer's host who it is and how it is. Nothing is sent that could change either. */
export async function checkHost(printer: PrinterConfig, slicer: Slicer): Promise<Verdict> {
  const { host: config, simulated } = printer;
  if (simulated) return ok('It is simulated, and prints nothing.');
  if (!config) return problem('It has no host, so it can be planned for but never started. Add its host key.');
  const host = createHost(config);
  const [status, probe] = await Promise.all([host.status(), probeHost(config).catch(messageOf)]).finally(host.close);
  if (typeof probe !== 'string' && probe.type !== config.type) {
    return problem(`Its host is ${probe.type}, not ${config.type}. Set its host.type to ${probe.type}.`);
  }
  const remedy = REMEDIES[status.state];
  if (remedy) {
    const cause = typeof probe === 'string' ? probe : (status.message ?? `It is ${status.state}`);
    return problem(`${cause.replace(/\.?$/, '.')} ${remedy}`);
  }
  const { bed } = slicer.machine(printer);
  const told = typeof probe === 'string' ? null : probe.bed;
  const sides = ['width', 'depth', 'height'] as const;
  if (told && sides.some((side) => bed[side] > told[side] + BED_TOLERANCE_MM)) {
    const [ours, theirs] = [bed, told].map((each) => sides.map((side) => each[side]).join(' × '));
    return warning(`The farm file gives it ${ours} mm, but its host says ${theirs} mm. Correct the one that is wrong.`);
  }
  return ok(`Its ${config.type} host answers and takes the key; the printer is ${status.state}.`);
}
