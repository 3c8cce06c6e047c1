import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { drawPlate } from '../../src/nest/svg.js';
import { bedOf, frame, rectangle } from './shapes.js';

/** Throws if the document is not well formed. */
function elementsOf(svg: string) {
  const elements: { name: string; attributes: Record<string, string>; text: string }[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, attributes, text: '' }));
  parser.on('text', (text) => {
    if (text.trim()) elements.at(-1)!.text += text;
  });
  parser.write(svg).close();
  return (name: string) => elements.filter((element) => element.name === name);
}

const copyOf = (shape: ReturnType<typeof frame>, label: string, angle = 0) => ({
  outline: shape.outline,
  placement: { x: 50, y: 10, angle },
  label,
});

it('draws a part where it lies, with the front of the bed at the bottom', () => {
  const find = elementsOf(drawPlate({ bed: bedOf(200, 100), copies: [copyOf(rectangle(30, 20), 'a', Math.PI / 2)] }));
  expect(find('path')[0].attributes.d).toBe('M50 90 50 60 30 60 30 90Z');
});

it('shows hostile names as plain text', () => {
  const name = '"><script>&\'</script>';
  const find = elementsOf(drawPlate({ bed: bedOf(200, 100), title: name, copies: [copyOf(rectangle(120, 20), name)] }));
  expect(find('script')).toEqual([]);
  expect([...find('title'), ...find('text')].map(({ text }) => text)).toEqual([name, name, name, name]);
});

it('writes a label on the part and not in its hole', () => {
  const [label] = elementsOf(drawPlate({ bed: bedOf(200, 100), copies: [copyOf(frame(80, 8), 'frame')] }))('text');
  const y = Number(/translate\(\S+ (\S+)\)/.exec(label.attributes.transform)![1]);
  expect(Math.abs(y - 50)).toBeGreaterThan(32);
});

it('shortens a label to its part and keeps the whole name as a tooltip', () => {
  const name = 'left_hand_bearing_block_v2.stl';
  const find = elementsOf(drawPlate({ bed: bedOf(200, 100), copies: [copyOf(rectangle(12, 6), name)] }));
  expect(find('text')[0].text).toMatch(/^left.*….*_v2$/);
  expect(find('title')[1].text).toBe(name);
});

it('draws a round bed and its zones', () => {
  const bed = bedOf(200, 200, { shape: 'round', margin: 5, keepOut: [{ x: 90, y: 0, width: 20, depth: 8 }] });
  const find = elementsOf(drawPlate({ bed, copies: [] }));
  expect(find('circle').map(({ attributes }) => attributes.r)).toEqual(['100', '95']);
  expect(find('rect').at(-1)!.attributes).toMatchObject({ x: '90', y: '192', width: '20', height: '8' });
});
