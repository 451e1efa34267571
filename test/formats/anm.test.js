import { expect, it } from 'vitest';
import { hasInputExtension } from '../../src/formats/file-names.js';
import { placedTerms } from '../../src/formats/shapes/coefficients.js';
import { ANM } from './exchange-samples.js';
import { expectRefusal, read, runPython, scratchFolder } from './support.js';

/** Prints a random particle, with points of it and our real basis there: orthonormal, without the phase. */
const SCRIPT = `
import json, numpy as np, scipy.special as special
Y = getattr(special, "sph_harm_y", None) or (lambda n, m, polar, azimuth: special.sph_harm(m, n, azimuth, polar))
random = np.random.default_rng(1)
a = {(0, 0): 40 + 0j}
for n in range(1, 7):
    for m in range(n + 1):
        a[n, m] = complex(random.normal(), random.normal() * (m > 0)) / n
        a[n, -m] = (-1) ** m * a[n, m].conjugate()
rows = [f"{n} {m} {a[n, m].real} {a[n, m].imag}" for n in range(7) for m in range(n, -n - 1, -1)]
radius = lambda polar, azimuth: sum(value * Y(n, m, polar, azimuth) for (n, m), value in a.items()).real
def real(n, m, *angles):
    value = (-1) ** m * Y(n, abs(m), *angles) * (2 ** 0.5 if m else 1)
    return value.imag if m < 0 else value.real
samples = [{
    "point": [radius(t, p) * c for c in (np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t))],
    "basis": {f"{n} {m}": real(n, m, t, p) for n in range(8) for m in range(-n, n + 1)},
} for t, p in random.uniform(0, [np.pi, 2 * np.pi], (10, 2))]
z, weights = np.polynomial.legendre.leggauss(20)
cubes = radius(np.arccos(z)[:, None], np.arange(40) * np.pi / 20) ** 3
print(json.dumps({"text": "\\n".join(rows), "samples": samples, "volume": weights @ cubes.sum(1) * np.pi / 60}))`;

it("gives the surface that SciPy's harmonics do", async (context) => {
  const { text, samples, volume } = runPython(context, 'scipy', SCRIPT, scratchFolder());
  const { shape } = await read(text);
  expect(shape).toMatchObject({ domain: 'sphere', degree: 7, source: { repairs: [] } });
  expect(shape.source.volume / volume).toBeCloseTo(1, 4);
  for (const { point, basis } of samples) {
    const along = (axis) =>
      placedTerms(shape).reduce(
        (sum, { degree, order, values }) => sum + values[axis] * basis[`${degree} ${order}`],
        0,
      );
    expect([0, 1, 2].map(along)).toEqual(point.map((value) => expect.closeTo(value, 11)));
  }
});

const ROWS = ANM.trim().split('\n');

it.each([
  ['a header and text after it', `n m real imaginary\n2\n${ANM}Volume = 12.5\n`, 3],
  ['commas', ANM.replaceAll(' ', ','), 0],
  ['rising orders', [0, 3, 2, 1, 8, 7, 6, 5, 4].map((row) => ROWS[row]).join('\r\n'), 0],
])('reads it with %s', async (_, text, passed) => {
  const { shape, repairs } = await read(text);
  expect([...shape.coefficients]).toEqual(
    [...(await read(ANM)).shape.coefficients].map((value) => expect.closeTo(value, 14)),
  );
  expect(repairs[0]?.count ?? 0).toBe(passed);
});

it('takes no table of points for one', async () => {
  const grid = Array.from({ length: 16 }, (_, i) => `${i >> 2} ${i & 3} ${(i * i) / 7} 0.5`).join('\n');
  expect((await read(grid)).kind).toBe('cloud');
});

it('names what is wrong with it', async () => {
  await expectRefusal(`${ANM}3 3 0 0\n`, /truncated: it ends within degree 3/);
  await expectRefusal(ANM + ANM, /Line 10 .* "3 3"/);
  await expectRefusal(ANM.replace('1 -1 -0.5', '1 -1 0.5'), /real radius/);
});

it.each(['a.anm', 'a.dat'])('is taken from a folder as %s', (name) => expect(hasInputExtension(name)).toBe(true));
