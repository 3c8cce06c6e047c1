import { zipSync } from 'fflate';
import type { SliceObject } from '../../../src/farm/ports/slicer.js';
import type { Mesh } from '../../../src/mesh/mesh.js';

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const MANUFACTURING = 'http://schemas.microsoft.com/3dmanufacturing';
/** Text is turned into bytes in pieces of this length, since a whole mesh can be longer than a string may be. */
const PIECE = 1 << 20;

function* meshText({ positions: p, indices: v }: Mesh): Generator<string> {
  yield '<mesh><vertices>\n';
  for (let i = 0; i < p.length; i += 3) {
    yield `<vertex x="${p[i].toFixed(5)}" y="${p[i + 1].toFixed(5)}" z="${p[i + 2].toFixed(5)}"/>\n`;
  }
  yield '</vertices><triangles>\n';
  for (let i = 0; i < v.length; i += 3) yield `<triangle v1="${v[i]}" v2="${v[i + 1]}" v3="${v[i + 2]}"/>\n`;
  yield '</triangles></mesh>';
}

function* modelText(objects: readonly SliceObject[]): Generator<string> {
  yield `${XML}<model unit="millimeter" xmlns="${MANUFACTURING}/core/2015/02"><resources>`;
  for (const [index, { mesh }] of objects.entries()) {
    yield `<object id="${index + 1}" type="model">`;
    yield* meshText(mesh);
    yield '</object>';
  }
  yield `</resources><build>${objects.map((_, index) => `<item objectid="${index + 1}"/>`).join('')}</build></model>`;
}

function bytesOf(texts: Iterable<string>): Buffer {
  const pieces: Buffer[] = [];
  let pending = '';
  for (const text of texts) {
    pending += text;
    if (pending.length < PIECE) continue;
    pieces.push(Buffer.from(pending));
    pending = '';
  }
  return Buffer.concat([...pieces, Buffer.from(pending)]);
}

function settingsText({ label, mesh, supports, brim }: SliceObject, index: number, brimWidth: number): string {
  const settings = { name: label, support_material: Number(supports), brim_width: brim ? brimWidth : 0 };
  const entries = Object.entries(settings).map(
    ([key, value]) => `<metadata type="object" key="${key}" value="${value}"/>`,
  );
  const volume = `<volume firstid="0" lastid="${mesh.indices.length / 3 - 1}"/>`;
  return `<object id="${index + 1}" instances_count="1">${entries.join('')}${volume}</object>`;
}

/** The plate as a 3MF project. Unlike a list of STL files, it can give each object its own supports and brim. */
export function writeProject(objects: readonly SliceObject[], brimWidth: number): Uint8Array {
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>',
  ];
  const link = `<Relationship Target="/3D/3dmodel.model" Id="model" Type="${MANUFACTURING}/2013/01/3dmodel"/>`;
  const settings = objects.map((object, index) => settingsText(object, index, brimWidth));
  const files = {
    '[Content_Types].xml': bytesOf([XML, `<Types xmlns="${PACKAGE}/content-types">`, ...types, '</Types>']),
    '_rels/.rels': bytesOf([XML, `<Relationships xmlns="${PACKAGE}/relationships">${link}</Relationships>`]),
    '3D/3dmodel.model': bytesOf(modelText(objects)),
    'Metadata/Slic3r_PE_model.config': bytesOf([XML, '<config>', ...settings, '</config>']),
  };
  return zipSync(files, { level: 0 });
}
