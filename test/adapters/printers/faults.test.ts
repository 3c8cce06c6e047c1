import { expect, it } from 'vitest';
import { FAULTS } from '../../../adapters/printers/simulated/index.js';
import { describeFaults } from './fault-cases.js';
import { linkCases } from './faults-of-links.js';
import { printerCases } from './faults-of-printers.js';
import { requestCases } from './faults-of-requests.js';

const cases = { ...requestCases, ...linkCases, ...printerCases };

it('has a case for every fault in the table', () => {
  expect(Object.keys(cases).sort()).toEqual(Object.keys(FAULTS).sort());
});

describeFaults(cases);
