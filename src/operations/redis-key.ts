import { parseDocument } from 'yaml';
import { InputError } from '../common/errors.js';
import { valueAt } from '../config/key-path.js';
import { readFarmText } from '../config/load.js';
import { expandVariables } from '../config/variables.js';

/** A farm file's `redis` key alone, unchecked: a worker has neither the hosts' variables nor the profiles. */
export function readRedisKey(path: string): unknown {
  const document = parseDocument(readFarmText(path), { merge: true });
  if (document.errors.length > 0) throw new InputError(`The farm file ${path} is not valid YAML or JSON.`);
  const redis = valueAt(document.toJS(), ['redis']);
  if (redis == null) throw new InputError(`The farm file ${path} has no redis key, so its daemon slices by itself.`);
  const { data, problems } = expandVariables({ redis }, process.env, true);
  if (problems.length > 0) throw new InputError(`The farm file ${path} is wrong: ${problems[0]}`);
  return valueAt(data, ['redis']);
}
