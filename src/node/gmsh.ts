import { spawn } from 'node:child_process';
import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { cancelled, RemeshError } from '../core/errors.js';
import { checkValues, FIT_RULES, ofType, refuseOptions } from '../core/option-rules.js';
import type { Control } from '../core/options.js';
import { option } from '../core/terms.js';
import { improveCells } from '../kernel/cells.js';
import { type Job, runJob } from '../kernel/job.js';
import { counted } from '../mesh/wording.js';
import { buildBulkMesh } from '../microstructure/bulk/bulk.js';
import { findNonconformity } from '../microstructure/bulk/conformity.js';
import { inUnitFrame } from '../microstructure/bulk/frame.js';
import { readGmshCells } from '../microstructure/bulk/msh-read.js';
import type { BulkMesh, BulkOptions, Microstructure } from '../microstructure/types.js';
import { locksOf, measureOfSpace } from '../microstructure/container.js';
import { writeGeo } from '../microstructure/files/geo.js';
import { checkMadeBy, ORDER_RULE } from '../microstructure/files/write.js';
import { lengthRule } from '../microstructure/inclusions.js';
import { layOut } from '../microstructure/layout/layout.js';
import { fileError, readBytes, statusOf, writeWhole } from './files.js';

export interface GmshOptions extends BulkOptions, Omit<Control, 'name'> {
  /** The program: a path, or a name on PATH. Default: `gmsh`. */
  gmsh?: string;
}

const [SCRIPT, SURFACES] = ['model.geo', 'surfaces.msh'];
const RULES = {
  gmsh: ofType('string'),
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  order: ORDER_RULE,
  trimDepth: lengthRule(true),
};

/** Gmsh's algorithms in the order in which they are tried. HXT leaves fewer slivers in narrow gaps than the default. */
const ALGORITHMS = { 2: ['front2d', 'meshadapt'], 3: ['hxt', 'del3d'] };
/** How much of the end of Gmsh's log is kept for a message. */
const LOG_LENGTH = 4000;
/** More would outgrow a Node process's usual memory, after Gmsh had worked for a long time. */
const MOST_ELEMENTS = 10_000_000;
/** The area of a regular triangle and the volume of a regular tetrahedron, with edges of 1. */
const UNIT_ELEMENT = { 2: Math.sqrt(3) / 4, 3: Math.SQRT2 / 12 };

function checkSize(model: Microstructure): void {
  const { dimension, elementSize } = model;
  const elements = measureOfSpace(model) / (UNIT_ELEMENT[dimension] * elementSize ** dimension);
  if (elements <= MOST_ELEMENTS) return;
  const [estimate, limit] = [Number(elements.toPrecision(2)), MOST_ELEMENTS].map((count) => counted(count, 'element'));
  throw new RemeshError(
    'too-large',
    `The mesh would have about ${estimate}, over the limit of ${limit}.`,
    'Ask for fewer faces or segments, or write a .geo file and run Gmsh on it.',
  );
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statusOf(path)?.isFile() ?? false;
  } catch {
    return false;
  }
}

/**
 * The absolute path of Gmsh.
 * @throws RemeshError `external-program`, which says how to get it.
 */
export function findGmsh(program = 'gmsh'): string {
  const isPath = /[\\/]/.test(program);
  const folders = isPath ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = process.platform === 'win32' ? [`${program}.exe`, program] : [program];
  const found = folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(isProgram);
  if (found) return found;
  throw new RemeshError(
    'external-program',
    `The bulk mesh needs Gmsh, and there is no program "${program}"${isPath ? '' : ' on PATH'}.`,
    `Install it (apt install gmsh, brew install gmsh, or from https://gmsh.info) or give its path with ${option('gmsh')}. ` +
      'Writing a .geo or .poly file needs no Gmsh.',
  );
}

/** Runs Gmsh in `folder`, without a shell. Resolves to what went wrong, or to nothing. */
function runGmsh(program: string, args: string[], folder: string, signal?: AbortSignal): Promise<string | undefined> {
  return new Promise((done, fail) => {
    // Gmsh reads its user's preferences from GMSH_HOME, and they would change the mesh.
    const env = { ...process.env, GMSH_HOME: folder };
    const child = spawn(program, args, { cwd: folder, env, signal, stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    let startFailure: Error | undefined;
    child.stderr.on('data', (chunk) => (log = `${log}${chunk}`.slice(-LOG_LENGTH)));
    child.on('error', (error) => (startFailure = error));
    child.on('close', (status, killer) => {
      if (signal?.aborted) return fail(cancelled());
      if (startFailure) {
        return fail(
          new RemeshError(
            'external-program',
            `It cannot be run: ${startFailure.message}.`,
            `Check ${option('gmsh')}.`,
            program,
          ),
        );
      }
      const said = (/Error\s*: (.*)/.exec(log)?.[1] ?? log.trim().split('\n')[0]).trim();
      done(status === 0 ? undefined : `it ended with ${killer ?? `status ${status}`}${said && `, saying "${said}"`}`);
    });
  });
}

async function meshIn(job: Job, folder: string, program: string, model: Microstructure, signal?: AbortSignal) {
  const { dimension } = model;
  const layout = layOut(model);
  const { positions, elementSize, restore } = inUnitFrame(model, layout.positions);
  const { script, surfaces } = writeGeo(
    { ...model, elementSize, emptyPores: false },
    { ...layout, positions },
    SURFACES,
    1,
  );
  writeWhole(join(folder, SCRIPT), script);
  if (surfaces) writeWhole(join(folder, SURFACES), surfaces);
  const failures = new Set<string>();
  for (const algorithm of ALGORITHMS[dimension]) {
    const output = `${algorithm}.msh`;
    // One thread gives the same mesh every time.
    const args = [SCRIPT, `-${dimension}`, '-algo', algorithm, '-nt', '1', '-v', '1', '-format', 'msh22', '-bin'];
    const failure = await job.phase('bulk', () => runGmsh(program, [...args, '-o', output], folder, signal));
    if (failure || !statusOf(join(folder, output))) {
      failures.add(failure ?? 'it wrote no mesh');
      continue;
    }
    const cells = await job.phase('elements', () => {
      const made = readGmshCells(readBytes(join(folder, output)), dimension, layout.rooms);
      restore(made.positions);
      return improveCells(job.kernel, made, locksOf(model, made.positions));
    });
    const fault = findNonconformity(job.kernel, model, layout, cells);
    if (!fault) return cells;
    failures.add(`its mesh has ${fault}`);
  }
  throw new RemeshError(
    'external-program',
    `Gmsh (${program}) failed: ${[...failures].join('; with another algorithm, ')}.`,
    'Try a wider gap or another mesh size, or write a .geo file and run Gmsh on it to see more.',
  );
}

function makeScratchFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
  } catch (thrown) {
    throw fileError(thrown, 'written', tmpdir());
  }
}

/**
 * Fills the particles and the matrix with triangles or tetrahedra by running Gmsh 4.7 or later. The result is checked:
 * no element is inverted, the regions share their nodes, and no particle's boundary is split.
 * @throws RemeshError `external-program` if Gmsh is missing or finds no such mesh; `too-large`.
 */
export async function meshMicrostructure(microstructure: Microstructure, options: GmshOptions = {}): Promise<BulkMesh> {
  checkMadeBy('assembleMicrostructure', microstructure, 'particles');
  checkValues(options, RULES);
  if (microstructure.container === 'periodic') refuseOptions(options, ['trimDepth'], 'a periodic specimen');
  checkSize(microstructure);
  const program = findGmsh(options.gmsh);
  const folder = makeScratchFolder();
  try {
    return await runJob(options, async (job) => {
      const cells = await meshIn(job, folder, program, microstructure, options.signal);
      return buildBulkMesh(job.kernel, microstructure, cells, options);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
