import { messageOf } from '../../common/errors.js';
import { makeBackup } from './make.js';

/** A lost shelf would otherwise be named file by file. */
const WARNINGS_SHOWN = 5;

// Makes the backup that its argument describes, and prints its warnings or why it failed.
try {
  const { warnings } = await makeBackup(JSON.parse(process.argv[2]));
  console.log(warnings.slice(0, WARNINGS_SHOWN).join(' '));
} catch (error) {
  console.log(messageOf(error));
  process.exitCode = 1;
}
