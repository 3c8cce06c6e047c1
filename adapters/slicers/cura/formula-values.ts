/** A Python value as Cura's settings use them. */
export type Value = number | string | boolean | null | Value[];

/** Gives the value of a setting by its name. */
export type Lookup = (name: string) => Value;

export function isTrue(value: Value): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

export function numberOf(value: Value): number {
  const number = Array.isArray(value) || value === null || value === '' ? Number.NaN : Number(value);
  if (Number.isNaN(number)) throw new Error(`${JSON.stringify(value)} is not a number`);
  return number;
}

function listOf(value: Value): Value[] {
  return Array.isArray(value) ? value : [value];
}

function equal(a: Value, b: Value): boolean {
  return typeof a === 'object' || typeof a === 'string' || typeof b === 'object' || typeof b === 'string'
    ? JSON.stringify(a) === JSON.stringify(b)
    : Number(a) === Number(b);
}

function contains(item: Value, within: Value): boolean {
  return typeof within === 'string'
    ? within.includes(String(item))
    : listOf(within).some((other) => equal(item, other));
}

function divide(a: number, b: number): number {
  if (b === 0) throw new Error('division by zero');
  return a / b;
}

/** Python rounds a half to the even neighbour, which decides wall and layer counts. */
function round(value: number, digits = 0): number {
  if (digits > 0) return Number(value.toFixed(digits));
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

type Operator = (a: Value, b: Value) => Value;

const arithmetic =
  (apply: (a: number, b: number) => Value): Operator =>
  (a, b) =>
    apply(numberOf(a), numberOf(b));

export const OPERATORS: Record<string, Operator> = {
  '+': (a, b) => (typeof a === 'string' && typeof b === 'string' ? a + b : numberOf(a) + numberOf(b)),
  '-': arithmetic((a, b) => a - b),
  '*': arithmetic((a, b) => a * b),
  '/': arithmetic(divide),
  '//': arithmetic((a, b) => Math.floor(divide(a, b))),
  '%': arithmetic((a, b) => a - b * Math.floor(divide(a, b))),
  '**': arithmetic((a, b) => a ** b),
  '<': arithmetic((a, b) => a < b),
  '>': arithmetic((a, b) => a > b),
  '<=': arithmetic((a, b) => a <= b),
  '>=': arithmetic((a, b) => a >= b),
  '==': equal,
  '!=': (a, b) => !equal(a, b),
  in: contains,
  'not in': (a, b) => !contains(a, b),
};

type Builtin = (values: Value[], lookup: Lookup) => Value;

const numeric =
  (apply: (...numbers: number[]) => number): Builtin =>
  (values) =>
    apply(...values.flatMap(listOf).map(numberOf));

/** The functions that formulas may call. Plates use one extruder, so every extruder's value is the printer's. */
export const FUNCTIONS = new Map<string, Builtin>(
  Object.entries<Builtin>({
    resolveOrValue: ([name], lookup) => lookup(String(name)),
    extruderValue: ([, name], lookup) => lookup(String(name)),
    extruderValues: ([name], lookup) => [lookup(String(name))],
    defaultExtruderPosition: () => '0',
    len: ([list]) => listOf(list).length,
    any: ([list]) => listOf(list).some(isTrue),
    all: ([list]) => listOf(list).every(isTrue),
    str: ([value]) => String(value),
    max: numeric(Math.max),
    min: numeric(Math.min),
    sum: numeric((...numbers) => numbers.reduce((sum, number) => sum + number, 0)),
    abs: numeric(Math.abs),
    int: numeric(Math.trunc),
    float: numeric((number) => number),
    round: numeric(round),
    'math.ceil': numeric(Math.ceil),
    'math.floor': numeric(Math.floor),
    'math.sqrt': numeric(Math.sqrt),
    'math.log': numeric(Math.log),
    'math.sin': numeric(Math.sin),
    'math.cos': numeric(Math.cos),
    'math.tan': numeric(Math.tan),
    'math.atan': numeric(Math.atan),
    'math.degrees': numeric((radians) => (radians * 180) / Math.PI),
    'math.radians': numeric((degrees) => (degrees * Math.PI) / 180),
  }),
);

export const CONSTANTS = new Map<string, Value>([
  ['True', true],
  ['False', false],
  ['None', null],
  ['math.pi', Math.PI],
]);
