import { isRecord, type KeyPath, keyName } from './key-path.js';

/** Stands for a host's address whose variable is unset where no host is needed. */
export const UNSET_URL = 'http://unset.invalid';

/** Replaces `${NAME}` in every text value, after parsing, so that a variable cannot change the file's structure. */
export function expandVariables(
  data: unknown,
  env: NodeJS.ProcessEnv,
  hostsNeeded: boolean,
): { data: unknown; problems: string[] } {
  const problems: string[] = [];

  function expandText(text: string, path: KeyPath): string {
    if (text.includes('\ufffd'))
      problems.push(`${keyName(path)}: has letters that cannot be read; save the file as UTF-8`);
    return text.replace(/\$(\$?)\{(\w+)\}/g, (whole, escaped: string, name: string) => {
      if (escaped) return whole.slice(1);
      const value = env[name];
      if (value !== undefined) return value;
      if (!hostsNeeded && path[0] === 'redis')
        return text === whole && path.at(-1) !== 'name' ? 'redis://unset.invalid' : '0';
      if (!hostsNeeded && path.includes('host')) return path.at(-1) === 'url' && text === whole ? UNSET_URL : '0';
      problems.push(`${keyName(path)}: the environment variable ${name} is not set`);
      return whole;
    });
  }

  function expand(value: unknown, path: KeyPath): unknown {
    if (typeof value === 'string') return expandText(value, path);
    if (Array.isArray(value)) return value.map((item, index) => expand(item, [...path, index]));
    if (!isRecord(value)) return value;
    // A key with nothing after it is as good as absent.
    const given = Object.entries(value).filter(([, item]) => item !== null);
    return Object.fromEntries(given.map(([key, item]) => [key, expand(item, [...path, key])]));
  }

  return { data: expand(data, []), problems };
}
