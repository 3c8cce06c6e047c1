import type { Mesh } from '../../src/mesh/mesh.js';
import { trianglesOf } from './shapes.js';

/** A STEP file with one product for each mesh, as a faceted solid. */
export function stepText(meshes: Mesh[], unit: 'mm' | 'inch' = 'mm') {
  const lines: string[] = [];
  const add = (entity: string) => `#${lines.push(`#${lines.length + 1}=${entity};`)}`;
  const triple = (values: number[]) => `(${values.map((value) => value.toFixed(6))})`;
  const application = add("APPLICATION_CONTEXT('automotive design')");
  let length = add('(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))');
  if (unit === 'inch') {
    const measure = add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),${length})`);
    const exponents = add('DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)');
    length = add(`(CONVERSION_BASED_UNIT('INCH',${measure}) LENGTH_UNIT() NAMED_UNIT(${exponents}))`);
  }
  const angle = add('(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))');
  const context = add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle})) REPRESENTATION_CONTEXT('',''))`,
  );
  for (const [i, mesh] of meshes.entries()) {
    const points = new Map(trianglesOf(mesh).flatMap((corners) => corners.map((point) => [triple(point), ''])));
    for (const point of points.keys()) points.set(point, add(`CARTESIAN_POINT('',${point})`));
    const faces = trianglesOf(mesh).map(([a, b, c]) => {
      const [u, v] = [b, c].map((point) => point.map((value, axis) => value - a[axis]));
      const normal = [0, 1, 2].map(
        (axis) => u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3],
      );
      const corners = [a, b, c].map((point) => points.get(triple(point)));
      const directions = [normal, u].map((direction) => add(`DIRECTION('',${triple(direction)})`));
      const plane = add(`PLANE('',${add(`AXIS2_PLACEMENT_3D('',${corners[0]},${directions})`)})`);
      const bound = add(`FACE_OUTER_BOUND('',${add(`POLY_LOOP('',(${corners}))`)},.T.)`);
      return add(`FACE_SURFACE('',(${bound}),${plane},.T.)`);
    });
    const solid = add(`FACETED_BREP('',${add(`CLOSED_SHELL('',(${faces}))`)})`);
    const product = add(
      `PRODUCT('part${i}','part${i}','',(${add(`PRODUCT_CONTEXT('',${application},'mechanical')`)}))`,
    );
    const formation = add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
    const design = add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
    const shape = add(
      `PRODUCT_DEFINITION_SHAPE('','',${add(`PRODUCT_DEFINITION('design','',${formation},${design})`)})`,
    );
    add(
      `SHAPE_DEFINITION_REPRESENTATION(${shape},${add(`FACETED_BREP_SHAPE_REPRESENTATION('',(${solid}),${context})`)})`,
    );
  }
  const header =
    "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));";
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
}
