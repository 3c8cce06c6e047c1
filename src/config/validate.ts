import type { z } from 'zod';
import { messageOf } from '../common/errors.js';
import { createCalendar } from '../schedule/calendar.js';
import { isRecord, keyName, valueAt } from './key-path.js';
import { type FarmConfig, farmSchema } from './schema.js';
import { UNSET_URL } from './variables.js';

type Issue = z.core.$ZodIssue;

/** A list of single values may itself need mending, so two rounds are enough. */
const MENDING_ROUNDS = 2;
/** Lists of words. A comma in a shift or a path is part of it. */
const SPLIT_AT_COMMAS: PropertyKey[] = ['tags', 'qualities', 'events', 'daysOff'];

/** Checks parsed data against the schema, and the keys against each other. */
export function validateFarm(data: unknown): { config: FarmConfig } | { problems: string[] } {
  let result = farmSchema.safeParse(data);
  for (let round = 0; round < MENDING_ROUNDS && !result.success; round++) {
    for (const issue of result.error.issues) mend(data, issue);
    result = farmSchema.safeParse(data);
  }
  if (!result.success) return { problems: result.error.issues.flatMap((issue) => explain(data, issue)) };
  const problems = conflictsIn(result.data);
  return problems.length > 0 ? { problems } : { config: result.data };
}

/** Takes a value whose meaning is plain although its type is not the schema's: "300", `Auto`, one item for a list. */
function mend(data: unknown, issue: Issue): void {
  const parent = valueAt(data, issue.path.slice(0, -1));
  const key = issue.path.at(-1);
  if (key === undefined || !isRecord(parent)) return;
  const value = parent[key];
  if (typeof value !== 'string') return;
  const word = value.trim().toLowerCase();
  if (issue.code === 'invalid_value' && issue.values.includes(word)) parent[key] = word;
  if (issue.code !== 'invalid_type') return;
  if (issue.expected === 'number' && /^-?\d+(\.\d+)?$/.test(word)) parent[key] = Number(word);
  if (issue.expected === 'array') {
    parent[key] = SPLIT_AT_COMMAS.includes(key) ? value.trim().split(/\s*,\s*/) : [value];
  }
  if (issue.expected === 'boolean' && /^(true|yes|on|false|no|off)$/.test(word)) {
    parent[key] = /^(true|yes|on)$/.test(word);
  }
}

function explain(data: unknown, issue: Issue): string[] {
  const id = issue.path[0] === 'printers' ? valueAt(data, [...issue.path.slice(0, 2), 'id']) : undefined;
  const printer = typeof id === 'string' ? ` (printer ${id})` : '';
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => `${keyName([...issue.path, key])}${printer}: there is no such key`);
  }
  const value = valueAt(data, issue.path);
  let cause = issue.message.replace(/^Invalid (input|option): /, '');
  if (issue.code === 'invalid_type' && value === undefined) cause = 'is needed';
  if (issue.code === 'invalid_type' && issue.expected === 'string' && typeof value === 'number') {
    cause = 'is text, so put it in quotes';
  }
  if (issue.code === 'invalid_type' && issue.expected === 'number' && typeof value === 'string') {
    cause = 'is a number, so write it like 1200 or 0.4, with no comma or unit';
  }
  return [`${keyName(issue.path)}${printer}: ${cause}`];
}

function conflictsIn({ printers, groups, operators }: FarmConfig): string[] {
  const problems: string[] = [];
  const ids = new Set<string>();
  const urls = new Map<string, string>();
  printers.forEach(({ id, host, simulated, group }, index) => {
    // Ids become file names, and some file systems ignore case.
    if (ids.has(id.toLowerCase())) problems.push(`printers[${index}].id: ${id} is used twice`);
    ids.add(id.toLowerCase());
    if (group !== undefined && !Object.hasOwn(groups, group)) {
      problems.push(`printers[${index}].group (printer ${id}): ${group} is not listed under groups`);
    }
    if (host && simulated) problems.push(`printers[${index}] (printer ${id}): has a host, so remove "simulated"`);
    if (!host || host.url === UNSET_URL) return;
    const url = new URL(host.url).href.replace(/\/+$/, '');
    const twin = urls.get(url);
    if (twin) problems.push(`printers[${index}].host.url (printer ${id}): ${twin} has the same address`);
    urls.set(url, id);
  });
  try {
    createCalendar(operators ?? null);
  } catch (error) {
    problems.push(messageOf(error));
  }
  return problems;
}
