import { CONSTANTS, FUNCTIONS, isTrue, type Lookup, numberOf, OPERATORS, type Value } from './formula-values.js';

/** A parsed expression. */
export type Formula = (lookup: Lookup) => Value;

const TOKEN =
  /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z_][\w.]*|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\*\*|\/\/|[<>=!]=|\S/gis;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
const COMPARISONS = ['<', '>', '<=', '>=', '==', '!=', 'in', 'not in'];

/** Parses the part of Python's expressions that Cura's definitions use. Nothing is ever run as code. */
export function parseFormula(source: string): Formula {
  const tokens: string[] = source.match(TOKEN) ?? [];
  let at = 0;

  function take(...choices: string[]): string | undefined {
    const width = tokens[at] === 'not' && tokens[at + 1] === 'in' ? 2 : 1;
    const token = tokens.slice(at, at + width).join(' ');
    if (!choices.includes(token)) return undefined;
    at += width;
    return token;
  }

  function unexpected(): Error {
    return new Error(at < tokens.length ? `unexpected ${tokens[at]}` : 'the formula ends too soon');
  }

  function expect(token: string): void {
    if (!take(token)) throw unexpected();
  }

  function list(close: string): Formula[] {
    const items: Formula[] = [];
    while (!take(close)) {
      items.push(conditional());
      if (tokens[at] !== close) expect(',');
    }
    return items;
  }

  function call(name: string): Formula {
    const isMap = name === 'map';
    const builtin = FUNCTIONS.get(isMap ? tokens[at++] : name);
    if (!builtin) throw new Error(`unknown function ${name}`);
    if (isMap) expect(',');
    const items = list(')');
    return (lookup) => {
      const values = items.map((item) => item(lookup));
      return isMap ? values.flat().map((value) => builtin([value], lookup)) : builtin(values, lookup);
    };
  }

  function atom(): Formula {
    const opening = take('(', '[');
    if (opening) {
      const items = list(opening === '(' ? ')' : ']');
      const isGroup = opening === '(' && items.length === 1 && tokens[at - 2] !== ',';
      return isGroup ? items[0] : (lookup) => items.map((item) => item(lookup));
    }
    if (!/^(?:\w|\.\d|['"].)/s.test(tokens[at] ?? '')) throw unexpected();
    const token = tokens[at++];
    if (/^[\d.]/.test(token)) return () => Number(token);
    if (/^['"]/.test(token)) return () => token.slice(1, -1).replace(/\\(.)/gs, (_, next) => ESCAPES[next] ?? next);
    if (take('(')) return call(token);
    const constant = CONSTANTS.get(token);
    return constant === undefined ? (lookup) => lookup(token) : () => constant;
  }

  function apply(operator: string, left: Formula, right: Formula): Formula {
    return (lookup) => OPERATORS[operator](left(lookup), right(lookup));
  }

  function signed(): Formula {
    const sign = take('-', '+');
    if (sign) {
      const operand = signed();
      return (lookup) => (sign === '-' ? -1 : 1) * numberOf(operand(lookup));
    }
    const base = atom();
    return take('**') ? apply('**', base, signed()) : base;
  }

  function chain(operators: string[], operand: () => Formula, join = apply): Formula {
    let left = operand();
    for (let operator = take(...operators); operator; operator = take(...operators))
      left = join(operator, left, operand());
    return left;
  }

  function logic(operator: string, left: Formula, right: Formula): Formula {
    return (lookup) => {
      const first = left(lookup);
      return isTrue(first) === (operator === 'or') ? first : right(lookup);
    };
  }

  function comparison(): Formula {
    const sum = (): Formula => chain(['+', '-'], () => chain(['*', '/', '//', '%'], signed));
    let left = sum();
    let whole: Formula | undefined;
    for (let operator = take(...COMPARISONS); operator; operator = take(...COMPARISONS)) {
      const right = sum();
      const link = apply(operator, left, right);
      whole = whole ? logic('and', whole, link) : link;
      left = right;
    }
    return whole ?? left;
  }

  function negation(): Formula {
    if (!take('not')) return comparison();
    const operand = negation();
    return (lookup) => !isTrue(operand(lookup));
  }

  function conditional(): Formula {
    const either = (): Formula => chain(['or'], () => chain(['and'], negation, logic), logic);
    const value = either();
    if (!take('if')) return value;
    const condition = either();
    expect('else');
    const otherwise = conditional();
    return (lookup) => (isTrue(condition(lookup)) ? value(lookup) : otherwise(lookup));
  }

  const formula = conditional();
  if (at < tokens.length) throw unexpected();
  return formula;
}
