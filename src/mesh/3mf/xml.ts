import { SaxesParser } from 'saxes';
import { InputError } from '../../common/errors.js';
import { encodingOf } from '../scanner.js';
import { excerpt } from '../wording.js';
import type { ZipEntry } from '../zip.js';

export type Attributes = Record<string, string | undefined>;

export interface XmlVisitor {
  /** Names carry a prefix only if it is not the root element's. */
  open(name: string, attributes: Attributes, parent: string | undefined): void;
  /** `text` is what stood between the last tag and this one. */
  close?(name: string, text: string): void;
  /** May read plain elements straight from the text, just after a tag inside `parent`. Gives where it stopped. */
  shortcut?(text: string, at: number, parent: string | undefined): number;
}

/** These keep memory bounded, and are far beyond any real file. */
const DEEPEST_NESTING = 200;
const LONGEST_UNTAGGED_RUN = 32 * 2 ** 20;

export function damaged3mf(problem: string): InputError {
  return new InputError(`The 3MF is damaged: ${problem}. Save or download it again.`);
}

/** Streams an entry through an XML parser that expands no entity of the file's own and fetches nothing. */
export async function visitXml(entry: ZipEntry, visitor: XmlVisitor): Promise<void> {
  const malformed = (problem: string): InputError => damaged3mf(`${excerpt(entry.name)} is not valid XML (${problem})`);
  const parser = new SaxesParser({ xmlns: false, position: false });
  const path: string[] = [];
  let rootPrefix = '';
  let content = '';
  /** Characters since the last tag; zero means that the parser stands between elements. */
  let run = 0;
  parser.on('error', (error) => {
    throw malformed(excerpt(error.message).replace(/\.$/, ''));
  });
  parser.on('text', (text) => {
    content = text;
  });
  parser.on('opentag', (tag) => {
    if (path.length === 0) rootPrefix = tag.name.slice(0, tag.name.indexOf(':') + 1);
    const name = tag.name.startsWith(rootPrefix) ? tag.name.slice(rootPrefix.length) : tag.name;
    visitor.open(name, tag.attributes, path.at(-1));
    if (path.push(name) > DEEPEST_NESTING) throw malformed('its elements nest too deeply');
    content = '';
    run = 0;
  });
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    visitor.close?.(name, content);
    run = 0;
  });
  for await (const text of textOf(entry)) {
    for (let at = 0; at < text.length; ) {
      if (run === 0 && visitor.shortcut) at = visitor.shortcut(text, at, path.at(-1));
      const end = text.indexOf('>', at) + 1 || text.length;
      run += end - at;
      if (run > LONGEST_UNTAGGED_RUN) throw malformed('it runs on too long without a tag');
      parser.write(text.slice(at, end));
      at = end;
    }
  }
  parser.close();
}

/** An entry's text, piece by piece. */
export async function* textOf(entry: ZipEntry): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of entry.chunks()) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    yield decoder.decode(chunk, { stream: true });
  }
}

/** A name without its prefix. */
export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** An extension's attribute, whatever prefix the file chose for it. */
export function prefixed(attributes: Attributes, name: string): string | undefined {
  return Object.entries(attributes).find(([key]) => key.endsWith(`:${name}`) && !key.startsWith('xmlns:'))?.[1];
}
