import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { writeClump } from '../../src/formats/clumps/write.js';
import { readSource } from '../../src/formats/read.js';
import { test } from '../cli/support.js';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { needPython } from '../support/programs.js';

const pair = { spheres: Float64Array.of(0, 0, 0, 2, 3, 0, 0.1 + 0.2, 1), bonds: Uint32Array.of(0, 1) };
const textOf = (...args) => new TextDecoder().decode(writeClump(...args).bytes);

test('the tables keep every digit, and count spheres from 1', () => {
  expect(textOf(pair, 'csv')).toBe('x,y,z,r\n0,0,0,2\n3,0,0.30000000000000004,1\n');
  expect(textOf(pair, 'bonds')).toBe('first,second\n1,2\n');
});

test('a sphere becomes a closed ball that faces outward', async () => {
  const { mesh } = await readSource(writeClump({ spheres: pair.spheres.slice(0, 4) }, 'ply').bytes);
  expectValidSurface(mesh);
  expect(volumeOf(mesh) / ((32 / 3) * Math.PI)).toBeCloseTo(0.98, 1.7);
});

test('meshio reads the balls, their radii and the bonds', ({ here, skip }) => {
  here.write('pair.vtu', writeClump(pair, 'vtu').bytes);
  const script = `import meshio, json, sys
m = meshio.read(sys.argv[1])
far = m.points[:, 0].argmax()
print(json.dumps([m.points[m.cells_dict['line'][0], 0].tolist(), m.points[far, 0], m.point_data['radius'][far].item(), m.point_data['sphere'][far].item()]))`;
  const printed = execFileSync(needPython({ skip }, 'meshio'), ['-c', script, here.path('pair.vtu')]);
  expect(JSON.parse(printed)).toEqual([[0, 3], 4, 1, 2]);
});

test('what is no clump, or has no bonds, is refused', () => {
  expect(() => writeClump({ spheres: Float64Array.of(0, 0, 0, -1) }, 'csv')).toThrow(/not a clump/);
  expect(() => writeClump({ ...pair, bonds: Uint32Array.of(0, 2) }, 'vtu')).toThrow(/not a clump/);
  expect(() => writeClump({ spheres: pair.spheres }, 'bonds')).toThrow(/no bonds/);
});
