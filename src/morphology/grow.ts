// A random surface with a given spectrum and form. Random coefficients alone will not do: a spectrum belongs to the
// balanced map of a surface, under which tangential terms follow from the normal ones. So the spectrum is imposed,
// the surface mapped afresh, and so on in turn, as surrogate time series are made.
import type { DomainMesh } from '../core/domain-mesh.js';
import { RemeshError } from '../core/errors.js';
import type { Vector3 } from '../core/geometry.js';
import type { Control } from '../core/options.js';
import type { Shape } from '../core/shape.js';
import { portableMath, type Matrix3 } from '../kernel/descriptors.js';
import { probeGrid } from '../kernel/harmonics-curvature.js';
import { createSurfaceGrid, evaluateGrid, fitSeries, type Series } from '../kernel/harmonics.js';
import { runJob, type Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { normaliseSurface } from '../kernel/mapping.js';
import { findFaults } from '../mesh/validity.js';
import { seedMesh } from '../remesh/seed.js';
import { mapBalanced } from '../shape/balanced-map.js';
import { principalAxes, scaled, transformAll } from './algebra.js';
import { degreeStart, momentsOf, shapeFrom, squaresByDegree } from './expansion.js';
import { Random } from './random.js';

/** What a generated particle has in common with a scanned one. */
export interface Traits {
  volume: number;
  elongation: number;
  flatness: number;
  /** See `Spectrum.relativePower`. Its length sets the degree. */
  relativePower: number[];
}

/** All that decides one particle. */
export interface Recipe extends Traits {
  seed: number;
  index: number;
}

/** Degrees up to this make the form and are mapped afresh. Higher ones are a texture laid on it. */
const FORM_DEGREE = 20;
const FORM_FACES = 5120;
const FORM_MAP = { vertices: 2600, sweeps: 2 };
/** With three, the spectrum of a fresh analysis is off by 10% at degrees 3 and 4; with six, by 5%. */
const MAPPING_ROUNDS = 6;
/** Each corrects about four fifths of the axes' error. */
const STRETCHES = 3;
/** Times the degree squared: about four edges to the shortest wave. */
const TEXTURE_FACES = 8;
/** A surface that folds or crosses itself is drawn again, this often. */
const MOST_DRAWS = 30;

const termsOf = ({ coefficients }: Series, degree: number) =>
  coefficients.subarray(degreeStart('sphere', degree), degreeStart('sphere', degree + 1));

const zeroSeries = (degree: number): Series => ({
  domain: 'sphere',
  degree,
  aspect: 1,
  coefficients: new Float64Array(degreeStart('sphere', degree + 1)),
});

const pointsOf = (kernel: Kernel, series: Series, { directions }: DomainMesh) =>
  kernel.scoped(() => evaluateGrid(kernel, createSurfaceGrid(kernel, series), directions));

/** An isotropic Gaussian field at each vertex, whose degree n, from `first` to `last`, has the mean square `power[n]`. */
function randomField(kernel: Kernel, random: Random, power: number[], first: number, last: number, mesh: DomainMesh) {
  const field = zeroSeries(last);
  for (let n = first; n <= last; n++) {
    const terms = termsOf(field, n);
    const deviation = Math.sqrt((4 * Math.PI * power[n]) / (2 * n + 1));
    for (let at = 0; at < terms.length; at += 3) terms[at] = deviation * random.normal(kernel);
  }
  return pointsOf(kernel, field, mesh).filter((_, i) => i % 3 === 0);
}

function imposeSpectrum(series: Series, { relativePower }: Traits): void {
  const squares = squaresByDegree(series);
  for (let n = 2; n <= series.degree; n++) {
    const gain = squares[n] > 0 ? Math.sqrt((relativePower[n] * squares[1]) / squares[n]) : 0;
    termsOf(series, n).forEach((value, i, terms) => (terms[i] = gain * value));
  }
}

const semiAxesOf = ({ elongation, flatness }: Traits): Vector3 => [1, elongation, elongation * flatness];

/** Gives the series the spectrum, and by stretching it the axes, which come to lie along x, y and z. */
function imposeTraits(kernel: Kernel, series: Series, traits: Traits): void {
  const wanted = semiAxesOf(traits);
  imposeSpectrum(series, traits);
  for (let round = 0; round < STRETCHES; round++) {
    const { values, axes } = principalAxes(momentsOf(kernel, series).covariance);
    // Only a surface that crosses itself has such moments, and it is turned down later.
    if (!(values[2] > 0)) return;
    const stretch = axes.map((axis, i) => scaled(axis, wanted[i] / Math.sqrt(values[i]))) as Matrix3;
    series.coefficients = transformAll(stretch, series.coefficients);
    imposeSpectrum(series, traits);
  }
}

async function growForm(job: Job, random: Random, traits: Traits, degree: number): Promise<Series> {
  const { kernel } = job;
  const mesh = seedMesh(kernel, FORM_FACES);
  const axes = semiAxesOf(traits);
  const heights = randomField(kernel, random, traits.relativePower, 2, degree, mesh);
  // 1 + h + h²/2 is positive, so the first surface is star-shaped.
  let positions: Float64Array = mesh.directions.map((value, i) => {
    const height = heights[Math.floor(i / 3)];
    return value * axes[i % 3] * (1 + height + (height * height) / 2);
  });
  for (let round = 1; ; round++) {
    const map = await mapBalanced(
      job,
      normaliseSurface(kernel, { positions, triangles: mesh.triangles }).mesh,
      FORM_MAP,
    );
    const series = fitSeries(kernel, map, 'sphere', degree);
    imposeTraits(kernel, series, traits);
    if (round === MAPPING_ROUNDS) return series;
    positions = pointsOf(kernel, series, mesh);
  }
}

/** Adds the degrees above the form's, as heights along its normal. */
function addTexture(kernel: Kernel, random: Random, form: Series, traits: Traits, mesh: DomainMesh): Series {
  const degree = traits.relativePower.length - 1;
  if (degree === form.degree) return form;
  const heights = randomField(kernel, random, traits.relativePower, form.degree + 1, degree, mesh);
  const positions = new Float64Array(mesh.directions.length);
  let vertex = 0;
  for (const { normal } of kernel.scoped(() => probeGrid(kernel, createSurfaceGrid(kernel, form), mesh.directions))) {
    positions.set(scaled(normal, heights[vertex]), 3 * vertex++);
  }
  const series = fitSeries(kernel, { ...mesh, positions, aspect: 1 }, 'sphere', degree);
  series.coefficients.set(form.coefficients);
  imposeSpectrum(series, traits);
  return series;
}

/**
 * The particle of a recipe, centred on the origin, longest along x and shortest along z. It does not cross itself.
 * @throws RemeshError `invalid-output`, if the spectrum is too rough for the form.
 */
export function growShape(recipe: Recipe, control: Control = {}): Promise<Shape<'sphere'>> {
  return runJob(control, (job) =>
    job.phase('mapping', async () => {
      const { kernel } = job;
      const { exp, log } = portableMath(kernel);
      const degree = recipe.relativePower.length - 1;
      const mesh = seedMesh(kernel, Math.max(FORM_FACES, TEXTURE_FACES * degree * degree));
      const isValid = (series: Series) =>
        findFaults(kernel, { positions: pointsOf(kernel, series, mesh), triangles: mesh.triangles }, { rims: 0 })
          .problems.length === 0;
      for (let draw = 1; draw <= MOST_DRAWS; draw++) {
        const random = new Random(recipe.seed, recipe.index, draw);
        const form = await growForm(job, random, recipe, Math.min(degree, FORM_DEGREE));
        const series = addTexture(kernel, random, form, recipe, mesh);
        if (isValid(series))
          return shapeFrom(kernel, series, (unitVolume) => exp(log(recipe.volume / unitVolume) / 3)) as Shape<'sphere'>;
      }
      throw new RemeshError(
        'invalid-output',
        `All of ${MOST_DRAWS} random surfaces with this spectrum crossed themselves.`,
        'Use a lower amplitude, a steeper slope, a lower degree or a less flat form.',
      );
    }),
  );
}
