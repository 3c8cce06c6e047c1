import { type Document, isMap, isNode, isScalar, type LineCounter, type Scalar, visit } from 'yaml';

const GCODE_KEY = /gcode$/i;
/** An installed slicer's own settings, such as `layer_gcode`, write a line end as `\n`; these do not. */
const VERBATIM_GCODE_KEY = /^(start|end|machine_\w+_)?gcode$/i;
const COMMAND = /^\s*["']?([GMT]\d+\b|[A-Z][A-Z_\d]{2,}(\s|$)|;)/;
const ONE_A_LINE = 'write "|" after the key, and one command on each line below it';

/**
 * Finds what is valid YAML but not what its writer meant. A value whose meaning is plain is put right in the document;
 * the others come back as problems, which never quote the text, since it may hold a key.
 */
export function mendSlips(document: Document, text: string, lines: LineCounter): string[] {
  const problems: string[] = [];
  const complain = (node: unknown, problem: string): void => {
    const { line, col } = lines.linePos(isNode(node) ? (node.range?.[0] ?? 0) : 0);
    problems.push(`line ${line}, column ${col}: ${problem}`);
  };
  const anchors = new Set<string | undefined>();
  visit(document, {
    Value: (_at, { anchor }) => void anchors.add(anchor),
    Alias(_at, alias) {
      if (!anchors.has(alias.source))
        complain(alias, 'this "*" refers to no earlier "&"; if it is text, put it in quotes');
    },
    Pair(_at, { key, value }, path) {
      if (value === null && isMap(path.at(-1))) {
        complain(key, 'this is read as a key without a value; put a space after ":", and no comma in a number');
      }
      if (!isScalar(key) || !isScalar(value)) return;
      const name = String(key.value);
      // To YAML, 007 is 7 and 1.10 is 1.1.
      if (name === 'id' && typeof value.value === 'number') value.value = value.source;
      const colour = /^[\da-f]{6}\b/i.exec(value.comment ?? '')?.[0];
      if (name === 'colour' && value.value === null && colour) value.value = `#${colour}`;
      if (typeof value.value !== 'string' || !GCODE_KEY.test(name)) return;
      if (joinsCommands(value, text)) complain(key, `the lines of ${name} would be joined into one; ${ONE_A_LINE}`);
      else if (VERBATIM_GCODE_KEY.test(name) && /\\n[GMT]\d|\\n[A-Z]+_/.test(value.value)) {
        complain(key, `the "\\n" in ${name} would reach the printer as it stands; ${ONE_A_LINE}`);
      }
    },
  });
  return problems;
}

/** Every style of text but `|` folds its lines, after which a printer would run only the first command. */
function joinsCommands({ range, type, value }: Scalar, text: string): boolean {
  if (!range || type === 'BLOCK_LITERAL') return false;
  const commandsIn = (code: string): number => code.split('\n').filter((line) => COMMAND.test(line)).length;
  return commandsIn(text.slice(range[0], range[1])) > commandsIn(String(value));
}
