import { describeHostContract } from '../adapters/printers/contract.js';
import { TYPES } from '../adapters/printers/support.js';
import { startRealHost } from './support/index.js';

for (const type of TYPES) describeHostContract(`real ${type}`, type, () => startRealHost(type, { speed: 1 }));
