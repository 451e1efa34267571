// Data as it leaves a scanner, through the command line.
import { encode } from 'fast-png';
import { expect } from 'vitest';
import { nrrd, runPython } from '../formats/support.js';
import { join, mapPoints, sphere } from '../support/meshes.js';
import { inBall, solidVoxels, volumeOfValues } from '../volumetric/support.js';
import { stone, test } from './support.js';

const SIZE = [44, 20, 20];
const BALLS = [9, 21, 33].map((x) => inBall([x, 10, 10], 6.8));
const CHAIN = volumeOfValues(SIZE, (...at) => 200 * BALLS.some((isIn) => isIn(...at)));
const volumesOf = ({ particles }) => particles.map(({ figures }) => figures.volume);
const totalOf = (report) => volumesOf(report).reduce((a, b) => a + b);

function writeSlices(here) {
  const [width, height] = SIZE;
  for (let z = 0; z < SIZE[2]; z++) {
    const data = CHAIN.voxels.subarray(z * width * height, (z + 1) * width * height);
    here.write(`ct/slice${z + 1}.png`, encode({ width, height, data, channels: 1 }));
  }
  here.write('ct/preview.png', encode({ width: 2, height: 2, data: new Uint8Array(4), channels: 1 }));
}

test('takes numbered slices as a volume, parts its grains and saves their labels', async ({ here }) => {
  writeSlices(here);
  expect((await here.run('remesh ct -o flat/')).stderr).toMatch(/20 numbered images.*--stack/);
  const { stderr } = await here.run('remesh ct --stack -o one.ply --faces 320');
  expect(stderr).toMatch(/3 touching grains.*--separate/);
  expect(stderr).toMatch(/1 file outside the series of slices: .*preview\.png/);
  const report = await here.json(
    'remesh ct --stack --separate --spacing 2 --save-labels labels.nrrd -o grains/ --faces 80',
  );
  expect(here.list('grains').filter((name) => name.endsWith('.ply'))).toEqual([1, 2, 3].map((k) => `ct_body-${k}.ply`));
  expect(totalOf(report) / (8 * solidVoxels(CHAIN))).toBeCloseTo(1, 6);
  const { volume } = await here.source('labels.nrrd');
  expect([1, 2, 3].map((label) => 8 * volume.voxels.filter((value) => value === label).length)).toEqual(
    volumesOf(report).map((size) => expect.closeTo(size, 2)),
  );
  expect(totalOf(await here.json('remesh ct/slice*.png --stack --spacing 1 -o again/ --faces 320'))).toBeCloseTo(
    solidVoxels(CHAIN),
    2,
  );
});

test('reads raw voxels of a given layout, and says what is wrong with another', async ({ here }) => {
  here.write('scan.raw', Buffer.from(Uint16Array.from(CHAIN.voxels).buffer).swap16());
  expect((await here.run('remesh scan.raw -o a.ply')).stderr).toMatch(/--raw/);
  const { after } = await here.json('remesh scan.raw --raw 44,20,20:uint16be --threshold 150 -o a.ply --faces 320');
  expect(after.volume).toBeCloseTo(solidVoxels(CHAIN), 2);
  expect(await here.run('remesh scan.raw --raw 44,20,20:uint8 -o b.ply')).toMatchObject({ status: 3 });
  expect(await here.run('remesh scan.raw --raw 44,20 -o b.ply')).toMatchObject({ status: 2 });
});

test('states the space of a medical volume where VTK finds it, and keeps it through a mesh', async ({ here, skip }) => {
  const ball = volumeOfValues(SIZE, (...at) => +BALLS[0](...at));
  const header = [
    'type: uchar',
    'dimension: 3',
    `sizes: ${SIZE.join(' ')}`,
    'encoding: raw',
    'space: right-anterior-superior',
  ];
  here.write(
    'organ.nrrd',
    nrrd([...header, 'space directions: (1,0,0) (0,1,0) (0,0,1)', 'space units: "mm" "mm" "mm"'], ball.voxels),
  );
  expect(await here.json('remesh organ.nrrd -o organ.ply --faces 320')).toMatchObject({ unit: 'mm' });
  await here.json('analyze organ.ply -o organ.json --degree 6');
  for (const line of ['organ.ply -o a.stl', 'a.stl -o b.stl --ascii', 'b.stl -o a.obj', 'organ.json -o a.vtu']) {
    await here.json(`remesh ${line} --faces 80`);
  }
  const script = `
import json
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
def read(kind, name):
    reader = kind()
    reader.SetFileName(name)
    reader.Update()
    return reader
print(json.dumps([
    read(vtkPLYReader, 'organ.ply').GetComments().GetValue(0),
    read(vtkSTLReader, 'a.stl').GetHeader(),
    read(vtkSTLReader, 'b.stl').GetHeader(),
    read(vtkOBJReader, 'a.obj').GetComment(),
    'SPACE=' + read(vtkXMLUnstructuredGridReader, 'a.vtu').GetOutput().GetFieldData().GetAbstractArray('SPACE').GetValue(0),
]))`;
  for (const comment of runPython({ skip }, 'vtkmodules', script, here.root)) expect(comment).toContain('SPACE=RAS');
});

test('warns of small bodies beside a single one, and lists them', async ({ here }) => {
  here.write(
    'scan.ply',
    join(
      stone(),
      mapPoints(sphere(1), (x, y, z) => [0.1 * x + 3, 0.1 * y, 0.1 * z]),
    ),
  );
  const { stdout, stderr } = await here.run('remesh scan.ply -o out.ply --faces 80 --json');
  expect(stderr).toMatch(/scan_speck-1: Skipped.*--bodies all/);
  expect(JSON.parse(stdout).skipped).toHaveLength(1);
});

test('warns of a large cavity in every command, and meshes it on request', async ({ here }) => {
  here.write(
    'hollow.ply',
    join(
      sphere(3),
      mapPoints(sphere(3), (x, y, z) => [-0.5 * x, 0.5 * y, 0.5 * z]),
    ),
  );
  for (const line of [
    'remesh hollow.ply -o a.ply --faces 80',
    'analyze hollow.ply --degree 4',
    'points hollow.ply -o a.csv --degree 4 --count 20',
  ]) {
    expect((await here.run(line)).stderr).toMatch(/^warning: .*cavity with 13%.*--cavities keep/);
  }
  const [outer, pore] = volumesOf(await here.json('remesh hollow.ply --cavities keep -o both/ --faces 80'));
  expect(pore / outer).toBeCloseTo(1 / 8, 6);
});

test('keeps the combining marks of a name', async ({ here }) => {
  const square = (name, x) => ['0,0', '1,0', '1,1', '0,1'].map((point) => `${name},${x}${point}\n`).join('');
  here.write('s.csv', `name,x,y\n${square('रेती', 1)}${square('रोती', 5)}`);
  await here.json('remesh s.csv -o out/');
  expect(here.list('out')).toEqual(expect.arrayContaining(['s_रेती.csv', 's_रोती.csv']));
});
