"""Writes folders of slices that are stored in different ways, and prints the volume that each holds as JSON."""

import json
import os

import numpy as np
import tifffile
from PIL import Image

labels = np.random.default_rng(4).integers(0, 3, (4, 5, 6)).astype('u1')
labels[0], labels[3] = 0, 1
mask = (labels > 0).astype('u1') * 255
cases = {}


def folder(name, volume):
    os.mkdir(name)
    cases[name] = volume.astype(float).ravel().tolist()
    return [f'{name}/slice{z + 8}' for z in range(4)]


def indexed(indices, colours):
    image = Image.fromarray(indices)
    image.putpalette(np.ravel(colours).tolist())
    return image


def pngs(name, volume, images):
    for path, image in zip(folder(name, volume), images):
        image.save(f'{path}.png')


BLACK, WHITE, RED, GREY = [0, 0, 0], [255] * 3, [255, 0, 0], [9] * 3
pngs('palette', labels, [indexed(plane, [BLACK, RED, GREY][: plane.max() + 1]) for plane in labels])
pngs('optimised', mask, [
    indexed(labels[0], [BLACK]), indexed(1 - mask[1] // 255, [WHITE, BLACK]), Image.fromarray(mask[2]), Image.fromarray(mask[3] > 0)
])
colours = np.array([BLACK, GREY, RED], 'u1')[labels]
pngs('colour', colours @ [65536, 256, 1], map(Image.fromarray, colours))
pngs('alpha', mask, [Image.fromarray(np.dstack([0 * plane, plane])) for plane in mask])

for path, plane in zip(folder('white-is-zero', mask), mask):
    tifffile.imwrite(f'{path}.tif', plane, photometric='miniswhite')
for z, path in enumerate(folder('partly-white-is-zero', mask)):
    tifffile.imwrite(f'{path}.tif', 255 - mask[z] if z % 2 else mask[z], photometric='miniswhite' if z % 2 else 'minisblack')
for path, plane in zip(folder('boolean', mask > 0), mask):
    tifffile.imwrite(f'{path}.tif', plane > 0)
numbers = labels * np.array([1, -300, 30000, 1])[:, None, None]
for path, plane, dtype in zip(folder('types', numbers), numbers, ['u1', 'i2', 'u2', 'u1']):
    np.save(path, plane.astype(dtype))
for path, pages in zip(folder('pages', labels), [labels[:1], labels[1:]]):
    tifffile.imwrite(f'{path}.tif', pages, photometric='minisblack')
for path, plane in zip(folder('calibrated', labels), labels):
    tifffile.imwrite(f'{path}.tif', plane, imagej=True, resolution=(2, 4), metadata={'unit': 'mm'})
paths = folder('ome', labels)
files = ''.join(f'<TiffData FirstZ="{z}"><UUID FileName="{z}">urn:uuid:{z}</UUID></TiffData>' for z in range(4))
sizes = 'SizeZ="4" PhysicalSizeX="1" PhysicalSizeY="2" PhysicalSizeZ="3"'
for z, path in enumerate(paths):
    description = f'<OME UUID="urn:uuid:{z}"><Image><Pixels {sizes}>{files}</Pixels></Image></OME>'
    tifffile.imwrite(f'{path}.tif', labels[z], description=description, metadata=None)

print(json.dumps(cases))
