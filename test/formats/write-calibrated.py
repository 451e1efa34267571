"""Writes files with units, resolutions, calibrations and fax codes, and prints what each holds as JSON."""

import json

import nibabel
import numpy as np
import tifffile
from PIL import Image

random = np.random.default_rng(2)
stack = random.integers(0, 4, (5, 6, 7)).astype('u1')
cases = {}


def holds(name, array=None, **facts):
    """`warns` is a pattern for the one warning, and `refusal` for the error."""
    cases[name] = facts if array is None else {'values': array.astype(float).ravel().tolist(), **facts}
    return name


def ome(name, array, sizes, **facts):
    metadata = {'axes': 'ZYX'[-array.ndim :], **{f'PhysicalSize{key}': value for key, value in sizes.items()}}
    tifffile.imwrite(holds(f'{name}.ome.tif', array, **facts), array, metadata=metadata)


ome('units', stack, {'X': 2, 'XUnit': 'mm', 'Y': 500, 'Z': 0.3, 'ZUnit': 'cm'}, spacing=[2, 0.5, 3], unit='mm')
ome('no-z', stack, {'X': 2, 'Y': 3, 'ZUnit': 'nm'}, spacing=[2, 3, 1], unit='µm', warns='along z.*2 × 3 × 1 µm')
ome('plane', stack[0], {'X': 2, 'XUnit': 'nm', 'Y': 5, 'YUnit': 'Å'}, spacing=[2, 0.5], unit='nm')
with tifffile.TiffWriter(holds('two.ome.tif', refusal='2 images')) as file:
    file.write(stack, metadata={'axes': 'ZYX', 'Description': 'long ' * 20000})
    file.write(stack[:, :3], metadata={'axes': 'ZYX'})
for name, arrays, facts in [
    ('two-series.tif', [stack, stack], {'refusal': '2 images'}),
    ('two-planes.tif', stack[:2], {'refusal': '2 images'}),
    ('appended.tif', stack, {'array': stack, 'warns': '5 separate images'}),
]:
    for array in arrays:
        tifffile.imwrite(holds(name, **facts), array, append=True)
tifffile.imwrite(holds('noted.tif', warns='spacing: 3'), stack, metadata={'spacing': 3})


def imagej(name, stored, lines, resolution=(2, 4), **facts):
    description = '\n'.join(['ImageJ=1.53t', *([f'images={len(stored)}'] if stored.ndim == 3 else []), *lines])
    options = {'description': description, 'metadata': None, 'resolution': resolution, 'resolutionunit': 1}
    tifffile.imwrite(holds(f'{name}.tif', **facts), stored, **options)


imagej('z-unit', stack, ['unit=\\u00B5m', 'yunit=nm', 'zunit=mm', 'spacing=2'], spacing=[0.5, 0.00025, 2000], unit='µm')
imagej('no-spacing', stack, ['unit=micron'], spacing=[0.5, 0.25, 1], unit='µm', warns='along z')
imagej('cubes', stack, ['unit=mm'], (1, 1), spacing=[1, 1, 1], unit='mm')
imagej('seconds', stack, ['unit=mm', 'zunit=sec', 'spacing=2'], spacing=[0.5, 0.25, 2], unit='mm', warns='"sec"')
imagej('inherited', stack[0], ['unit=inch'], (72, 72))
imagej('scanned', stack[0], ['unit=inch'], (80, 80), spacing=[1 / 80, 1 / 80], unit='in')
signed = 1000 * stack.astype('i2') - 1500
for index, array in enumerate([signed, signed[0]]):
    line = ['cf=0', 'c0=-32768.0', 'c1=1.0', 'vunit=Gray Value']
    imagej(f'signed-{index}', (array.astype(int) + 32768).astype('u2'), line, (1, 1), array=array)
    imagej(f'stored-signed-{index}', array, line, (1, 1), array=array)
imagej('line', stack, ['cf=0', 'c0=-2', 'c1=0.25', 'vunit=HU'], (1, 1), array=stack / 4 - 2)
imagej('curve', stack, ['cf=1', 'c0=0', 'c1=1', 'c2=1', 'vunit=HU'], (1, 1), array=stack, warns='no straight line')

for name, array, resolution, unit, facts in [
    ('per-cm', stack[0], (200, 200), 3, {'spacing': [0.005, 0.005], 'unit': 'cm'}),
    ('stack-per-cm', stack, (200, 200), 3, {'spacing': [0.005] * 3, 'unit': 'cm', 'warns': 'along z'}),
    ('unequal', stack[0], (100, 50), 2, {'spacing': [0.01, 0.02], 'unit': 'in'}),
    ('print', stack[0], (300, 300), 2, {'warns': '300 dpi.*0.08467 mm'}),
    ('print-per-cm', stack[0], (118.11, 118.11), 3, {'warns': '300 dpi'}),
    ('screen', stack, (96, 96), 2, {}),
    ('screen-per-cm', stack[0], (28.35, 28.35), 3, {}),
]:
    tifffile.imwrite(holds(f'{name}.tif', **facts), array, resolution=resolution, resolutionunit=unit)
plane = Image.fromarray(stack[0])
plane.save(holds('screen.png'), dpi=(72, 72))
plane.save(holds('print.png', warns='0.1 mm'), dpi=(254, 254))
plane.save(holds('unequal.png', spacing=[1e-4, 2e-4], unit='m'), dpi=(254, 127))

for index, mask in enumerate([stack > 0, stack[0] > 0]):
    tifffile.imwrite(holds(f'boolean-{index}.tif', mask), mask)
    tifffile.imwrite(holds(f'bare-boolean-{index}.tif', mask), mask, metadata=None)
inverting = (stack[0] > 0).astype('u1') * 255
tifffile.imwrite(holds('inverting-lut.tif', inverting), inverting, photometric='miniswhite', description='ImageJ=1.53t\n', metadata=None)

# Every code of both colours, runs of several codes, and edges that wander.
runs = [*range(64), *range(64, 2624, 64), 2700, 5300]
rows = [row for run in runs for row in (np.arange(5400) < run, np.zeros(5400, bool), np.arange(5400) >= run)]
blobs = np.cumsum(random.normal(size=(2, 40, 61)), axis=1).cumsum(axis=2) > 0
for name, pages in [('runs', np.array([rows])), ('blobs', blobs)]:
    first, *rest = [Image.fromarray(page) for page in pages]
    starts = np.flatnonzero(np.diff(pages.ravel(), prepend=False)).tolist()
    for compression, tags in [('group4', {}), ('group4', {266: 2}), ('group4', {262: 0}), ('tiff_ccitt', {})] + [
        ('group3', {292: options}) for options in (0, 1, 5)
    ]:
        path = holds(f'{name}-{compression}-{len(cases)}.tif', changes=starts)
        first.save(path, save_all=True, append_images=rest, compression=compression, tiffinfo=tags)

for kind in [nibabel.Nifti1Image, nibabel.Nifti2Image]:
    image = kind(stack.T, np.diag([2, 3, 4, 1]))
    image.header.set_xyzt_units('micron', 'sec')
    nibabel.save(image, holds(f'{kind.__name__}.nii', spacing=[2, 3, 4], unit='µm', space='RAS'))
nibabel.save(nibabel.Nifti1Image(stack[0].T, np.diag([2, 3, 4, 1])), holds('plane.nii', spacing=[2, 3]))
nibabel.save(nibabel.AnalyzeImage(stack.T, np.diag([2, 3, 4, 1])), holds('analyze.hdr', stack, spacing=[2, 3, 4]))

print(json.dumps(cases))
