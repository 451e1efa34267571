// The package as `npm pack` makes it, installed in another folder: in Node, in TypeScript and in browsers.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { exampleStone, remesh, writeMesh } from '../../src/index.js';
import { launchChromium, openPage, startServer } from '../support/browser.js';
import { ellipsoid } from '../support/meshes.js';
import { expectMainJob, expectStrictTypes, installPacked, ROOT, temporaryFolder } from './support.js';

const VITE = join(ROOT, 'node_modules/vite/bin/vite.js');
const folder = temporaryFolder();
const project = join(folder, 'project');
const dist = join(project, 'node_modules/harmonic-remesh/dist');
let browser;

beforeAll(() => installPacked(folder));

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

async function visit(context, address) {
  browser ??= await launchChromium(context);
  const opened = await openPage(browser, address);
  onTestFinished(() => opened.page.close());
  return opened;
}

/** A plain file server for the project, which knows nothing of the package. */
async function serveProject() {
  const server = createServer(({ url }, response) => {
    readFile(join(project, new URL(url, 'http://localhost').pathname)).then(
      (content) =>
        response.setHeader('Content-Type', url.endsWith('.js') ? 'text/javascript' : 'text/html').end(content),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** The text of a bundle's entry, and of every chunk that it can load. */
function codeBehind(directory, entry) {
  const files = new Set([entry]);
  const read = (file) => readFileSync(join(directory, file), 'utf8');
  const chunks = readdirSync(directory).filter((name) => name.endsWith('.js'));
  for (const file of files) {
    const code = read(file);
    for (const chunk of chunks) if (code.includes(`./${chunk}`)) files.add(chunk);
  }
  return [...files].map(read).join('\n');
}

test('runs the main job', () => expectMainJob(project));

test('importing the library brings neither three.js nor the command line', () => {
  const [three, commander] = ['WebGLRenderer', 'CommanderError'];
  expect(codeBehind(join(dist, 'web'), 'page.js').includes(three)).toBe(true);
  expect(codeBehind(join(dist, 'cli'), 'main.cjs').includes(commander)).toBe(true);
  for (const code of [codeBehind(dist, 'node.js'), codeBehind(join(dist, 'browser'), 'index.js')]) {
    expect([three, commander].filter((mark) => code.includes(mark))).toEqual([]);
  }
});

test('carries the licences of what it bundles', () => {
  const notices = (directory) => readFileSync(join(dist, directory, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices('cli')).toMatch(/^commander /m);
  expect(notices('browser')).toMatch(/^comlink /m);
  expect(notices('web')).toMatch(/^three /m);
});

test("has types that a browser's strict project accepts, and that catch a mistake", () => {
  const source = `
    import { createPool, exampleStone, remesh, writeMesh, writeShape, type Report } from 'harmonic-remesh';
    // @ts-expect-error: browsers cannot run Gmsh
    import { meshMicrostructure } from 'harmonic-remesh';
    const input = await exampleStone();
    const result = await remesh(input, { faces: 80 });
    export const report: Report = result.report;
    export const download = new Blob([writeMesh(result, 'ply').bytes, writeShape(result.shape, 'json')]);
    for await (const { item, result, error } of createPool().remeshAll([{ input, id: 1 }])) {
      console.log(item.id.toFixed(), error ? error.code : result.triangles.length);
    }
    // @ts-expect-error: the count is a number
    await createPool().remesh(input, { faces: '80' });`;
  writeFileSync(join(project, 'use.ts'), source);
  expectStrictTypes(project, ['use.ts'], ['--module', 'esnext', '--moduleResolution', 'bundler']);
});

test.for(['esm', 'cjs'])('runs, with its pool, when esbuild has bundled it into one %s file', async (format) => {
  const contents = `
    import { createPool, exampleStone, remesh, writeMesh } from 'harmonic-remesh';
    exampleStone().then(async (stone) => {
      for (const mesh of [await remesh(stone, { faces: 80 }), await createPool().remesh(stone, { faces: 80 })])
        process.stdout.write(writeMesh(mesh, 'ply').bytes);
    });`;
  const outfile = join(folder, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  const stdin = { contents, resolveDir: project };
  await build({ stdin, outfile, format, bundle: true, platform: 'node', logLevel: 'error' });
  const { bytes } = writeMesh(await remesh(await exampleStone(), { faces: 80 }), 'ply');
  expect(execFileSync(process.execPath, [outfile]).equals(Buffer.concat([bytes, bytes]))).toBe(true);
});

const PACKING = {
  container: { kind: 'box', size: [20, 20, 20], periodic: true },
  grading: { kind: 'fuller', min: 4, max: 8 },
  fraction: 0.4,
  faces: 80,
};

test("works from a module script, with Node's exports and Node's mesh", async (context) => {
  cpSync(join(ROOT, 'examples/script/index.html'), join(project, 'script.html'));
  const { page, faults } = await visit(context, `${await serveProject()}script.html`);
  const expected = await remesh(await exampleStone(), { faces: 1280 });
  await page.getByText(`1280 faces, area CV ${expected.report.after.areaCv.toFixed(3)}`).waitFor();

  const found = await page.evaluate(`(async () => {
    const library = await import('./node_modules/harmonic-remesh/dist/browser/index.js');
    const { positions, triangles } = await library.remesh(await library.exampleStone(), { faces: 1280 });
    const { specimen } = await library.pack([{ positions, triangles }], ${JSON.stringify(PACKING)});
    const packed = new TextDecoder().decode(library.writeSpecimen(specimen));
    const spheres = [...(await library.clump({ positions, triangles }, { spheres: 8 })).spheres];
    return { names: Object.keys(library), packed, spheres, mesh: [...positions, ...triangles], isolated: crossOriginIsolated };
  })()`);
  const inNode = Object.keys(await import('../../dist/node.js')).sort();
  expect(found.names).toEqual(inNode.filter((name) => !['meshMicrostructure', 'remeshBatch'].includes(name)));
  expect(found.mesh).toEqual([...expected.positions, ...expected.triangles]);
  const { clump, pack, writeSpecimen } = await import('../../dist/node.js');
  expect(found.packed).toBe(new TextDecoder().decode(writeSpecimen((await pack([expected], PACKING)).specimen)));
  expect(found.spheres).toEqual([...(await clump(expected, { spheres: 8 })).spheres]);
  expect(found.isolated).toBe(false);
  expect(faults).toEqual([]);
});

test.for(['dev', 'preview'])('works in Vite without configuration: %s', async (command, context) => {
  for (const name of ['index.html', 'main.js']) cpSync(join(ROOT, 'examples/vite', name), join(project, name));
  if (command === 'preview') {
    execFileSync(process.execPath, [VITE, 'build'], { cwd: project, stdio: 'pipe' });
    expect(readdirSync(join(project, 'dist'))).toContain('assets');
  }
  const server = await startServer([VITE, command, '--host', '127.0.0.1', '--port', '0'], project);
  onTestFinished(() => void server.stop());
  const { page, faults } = await visit(context, server.address);
  const buffer = Buffer.from(writeMesh(ellipsoid(2, 1, 1, 3), 'obj').bytes);
  await page.setInputFiles('input', { name: 'egg.obj', mimeType: 'text/plain', buffer });
  await page.getByText('egg.obj: 1280 faces').waitFor();
  expect(faults).toEqual([]);
});
