import { zipSync } from 'fflate';
import type { Mesh } from '../../src/mesh/mesh.js';
import { readModel } from '../../src/mesh/read-model.js';
import { bytesOf, LIMITS } from './shapes.js';

const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';

export function meshXml({ positions, indices }: Mesh, extra: (triangle: number) => string = () => '') {
  let xml = '<mesh><vertices>';
  for (let at = 0; at < positions.length; at += 3) {
    xml += `\n <vertex x="${positions[at]}" y="${positions[at + 1]}" z="${positions[at + 2]}"/>`;
  }
  xml += '</vertices><triangles>';
  for (let at = 0; at < indices.length; at += 3) {
    xml += `\n <triangle v1="${indices[at]}" v2="${indices[at + 1]}" v3="${indices[at + 2]}"${extra(at / 3)}/>`;
  }
  return `${xml}</triangles></mesh>`;
}

export const object = (id: number, content: Mesh | string, attributes = '') =>
  `<object id="${id}" ${attributes}>${typeof content === 'string' ? content : meshXml(content)}</object>`;

export const moved = (x: number, y = 0, z = 0) => `transform="1 0 0 0 1 0 0 0 1 ${x} ${y} ${z}"`;
export const item = (id: number, attributes = '') => `<item objectid="${id}" ${attributes}/>`;
export const component = (id: number, attributes = '') => `<component objectid="${id}" ${attributes}/>`;
export const group = (id: number, ...parts: string[]) => object(id, `<components>${parts.join('')}</components>`);

export const model = (resources: string, build = item(1), attributes = '') =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<model xmlns="${SCHEMAS}/core/2015/02" xmlns:p="${SCHEMAS}/production/2015/06" ` +
  `xmlns:m="${SCHEMAS}/material/2015/02" ${attributes}><resources>${resources}</resources><build>${build}</build></model>`;

export const relationships = (target: string) =>
  `<Relationships><Relationship Id="r" Target="${target}" Type="${SCHEMAS}/2013/01/3dmodel"/></Relationships>`;

export type Files = Record<string, string | Uint8Array>;

export const zipped = (files: Files, level: 0 | 1 = 1) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, data]) => [name, typeof data === 'string' ? bytesOf(data) : data]),
    ),
    { mtime: '2020-01-01', level },
  );

export const threeMf = (root: string | Uint8Array, others: Files = {}) =>
  zipped({ '_rels/.rels': relationships('/3D/3dmodel.model'), '3D/3dmodel.model': root, ...others });

export const read = (root: string | Uint8Array, others: Files = {}, limits = {}) =>
  readModel(threeMf(root, others), 'part.3mf', { ...LIMITS, ...limits });

export const setting = (key: string, value: string | number) => `<metadata key="${key}" value="${value}"/>`;
