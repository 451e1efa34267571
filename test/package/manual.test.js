// The manual, followed word for word in a project that has the packed package.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { expectStrictTypes, installPacked, PATH, ROOT, temporaryFolder } from './support.js';

const folder = temporaryFolder();
const project = join(folder, 'project');
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map((match) => match[1]);

const EXAMPLES = PAGES.flatMap((page) =>
  blocksOf(textOf(page), 'js').map((code, index) => ({ name: `${page.replace(/\W/g, '-')}-${index + 1}`, code })),
);
const [START, SCAN, CT, SPECIMEN] = textOf('docs/tutorial.md').split(/^## /m);

/** Runs the commands of a part of the tutorial, and gives what they printed. */
function follow(part) {
  const env = { ...process.env, PATH: join(project, 'node_modules/.bin') + delimiter + PATH };
  const run = spawnSync('sh', ['-ec', blocksOf(part, 'sh').join('')], { cwd: project, env, encoding: 'utf8' });
  expect(run.status, run.stderr).toBe(0);
  return run.stdout;
}

const lastFigure = (text, pattern) => Number(pattern.exec(text)[1]);

beforeAll(async () => {
  await installPacked(folder);
  follow(START);
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('the tutorial', () => {
  test('goes from a scan to a mesh', () => {
    const printed = follow(SCAN);
    expect(lastFigure(printed, /RMS (\S+) /)).toBeLessThan(0.1);
    expect(lastFigure(printed, /largest (\S+) \(/)).toBeLessThan(1);
    expect(printed).toMatch(/area CV +0\.41\d +0\.0\d\d\n +smallest angle +3\.\d° +3\d\.\d°/);
    expect(readdirSync(join(project, 'meshes')).filter((name) => name.endsWith('.ply'))).toHaveLength(6);
  });

  test('goes from a CT scan to a solved model', (context) => {
    for (const program of ['gmsh', 'ccx']) needProgram(context, program);
    const printed = follow(CT);
    expect(printed).toMatch(/59 particles.*particles +60\.9\d% +60\.9\d%.*under 10° in 0 elements/s);
    const force = lastFigure(readFileSync(join(project, 'compression.dat'), 'utf8'), /(\S+)\s*$/);
    expect(force / -1600).toBeCloseTo(1, 1.7);
  });

  test('goes from stones to a running simulation', (context) => {
    needProgram(context, 'lmp');
    expect(lastFigure(follow(SPECIMEN), /intersection over union +\S+ +(\S+)/)).toBeCloseTo(0.93, 1.7);
    expect(readFileSync(join(project, 'scene/scene.dump'), 'utf8').match(/TIMESTEP/g)).toHaveLength(11);
  });
});

describe("the library's examples", () => {
  test('are strict TypeScript', () => {
    for (const { name, code } of EXAMPLES) writeFileSync(join(project, `${name}.ts`), code);
    const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node', '--module', 'nodenext'];
    expectStrictTypes(
      project,
      EXAMPLES.map(({ name }) => `${name}.ts`),
      types,
    );
  });

  // The one for a page is run as examples/vite, in packed.test.js.
  test.for(EXAMPLES.filter(({ code }) => !code.includes('document.')))('run: $name', ({ code }, context) => {
    if (code.includes('meshMicrostructure')) needProgram(context, 'gmsh');
    const run = spawnSync(process.execPath, ['--input-type=module'], { cwd: project, input: code, encoding: 'utf8' });
    expect(run).toMatchObject({ status: 0, stderr: '' });
  });
});

test.for(PAGES.filter((page) => page !== 'docs/api.md'))('every link of %s leads somewhere', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-');
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor && ![...textOf(target).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
