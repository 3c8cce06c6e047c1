import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Value } from './formula-values.js';

/** One setting, without the texts that only Cura's window needs. */
export interface Setting {
  type: string;
  default_value: Value;
  /** A formula if it is a string. It beats `default_value`, even one that a later definition gives. */
  value?: Value;
  minimum_value?: Value;
  options?: string[];
}

/** A printer with its first extruder and all that they inherit. */
export interface Definition {
  name: string;
  manufacturer: string;
  /** False for the bases that only other definitions use. */
  isVisible: boolean;
  settings: ReadonlyMap<string, Setting>;
}

type Tree = Record<string, Omit<Setting, 'options'> & { options?: object; children?: Tree }>;

interface DefinitionFile {
  name: string;
  inherits?: string;
  metadata?: { visible?: boolean; manufacturer?: string; machine_extruder_trains?: Record<string, string> };
  settings?: Tree;
  overrides?: Tree;
}

const SUFFIX = '.def.json';
/** The definition that all printers inherit from. */
export const ROOT = 'fdmprinter';

const definitions = new Map<string, Definition & { extruder?: string }>();

function folder(): string {
  return join(
    dirname(createRequire(import.meta.url).resolve('cura-wasm-definitions/package.json')),
    'src',
    'definitions',
  );
}

function readFile(id: string): DefinitionFile {
  return JSON.parse(readFileSync(join(folder(), id.toLowerCase() + SUFFIX), 'utf8'));
}

function declare(tree: Tree, settings: Map<string, Setting>): void {
  for (const [name, { type, default_value, value, minimum_value, options, children }] of Object.entries(tree)) {
    if (type !== 'category' && !settings.has(name)) {
      settings.set(name, { type, default_value, value, minimum_value, options: options && Object.keys(options) });
    }
    declare(children ?? {}, settings);
  }
}

function override(tree: Tree, settings: Map<string, Setting>, dropsFormula = false): void {
  for (const [name, change] of Object.entries(tree)) {
    const old = settings.get(name);
    if (!old) continue;
    const kept = dropsFormula && 'default_value' in change ? undefined : old.value;
    settings.set(name, {
      ...old,
      default_value: change.default_value ?? old.default_value,
      value: change.value ?? kept,
    });
  }
}

function inherited(id: string): Definition & { extruder?: string } {
  const known = definitions.get(id);
  if (known) return known;
  const file = readFile(id);
  const parent = file.inherits ? inherited(file.inherits) : undefined;
  const settings = new Map(parent?.settings);
  declare(file.settings ?? {}, settings);
  if (id === ROOT) declare(readFile('fdmextruder').settings ?? {}, settings);
  override(file.overrides ?? {}, settings);
  const definition = {
    name: file.name,
    manufacturer: file.metadata?.manufacturer ?? parent?.manufacturer ?? '',
    isVisible: file.metadata?.visible ?? parent?.isVisible ?? false,
    extruder: file.metadata?.machine_extruder_trains?.['0'] ?? parent?.extruder,
    settings,
  };
  definitions.set(id, definition);
  return definition;
}

function extruderChanges(id: string | undefined): Tree[] {
  if (!id || id === 'fdmextruder') return [];
  const file = readFile(id);
  return [...extruderChanges(file.inherits), file.overrides ?? {}];
}

const printers = new Map<string, Definition>();

/** Reads a printer's definition, once, and only when a printer needs it. */
export function loadDefinition(id: string): Definition {
  let printer = printers.get(id);
  if (!printer) {
    const base = inherited(id);
    const settings = new Map(base.settings);
    for (const changes of extruderChanges(base.extruder)) override(changes, settings, true);
    printer = { ...base, settings };
    printers.set(id, printer);
  }
  return printer;
}

/** Every printer that Cura itself would list. It reads all the files. */
export function definitionIds(): string[] {
  const isPrinter = (id: string | undefined): boolean =>
    id !== undefined && (id === ROOT || isPrinter(readFile(id).inherits));
  return readdirSync(folder())
    .filter((name) => name.endsWith(SUFFIX))
    .map((name) => name.slice(0, -SUFFIX.length))
    .filter((id) => isPrinter(id) && inherited(id).isVisible);
}
