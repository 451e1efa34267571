"""Writes DICOM files with pydicom, and prints the values of the volume that they hold as JSON."""

import json
import os

import numpy as np
from pydicom import Dataset, uid
from pydicom.dataset import FileMetaDataset
from pydicom.encaps import encapsulate

stored = np.random.default_rng(3).integers(-2048, 2048, (4, 3, 5)).astype('i2')
# The normal is (-1, 0, 0), and the gantry is tilted.
ORIENTATION = [0, 1, 0, 0, 0, -1]


def position(z):
    return [10 - 2 * z, 20, 30 + 0.5 * z]


def dataset(**elements):
    data = Dataset()
    for key, value in elements.items():
        setattr(data, key, value)
    return data


def save(name, pixels, syntax=uid.ExplicitVRLittleEndian, preamble=b'II*\0' + bytes(124), **elements):
    data = dataset(SOPClassUID=uid.CTImageStorage, SOPInstanceUID='1.2.3', Modality='CT', SeriesInstanceUID='1.2.4')
    data.ReferencedImageSequence = [dataset(Rows=9, ReferencedSeriesSequence=[dataset(Columns=9)])]
    data['ReferencedImageSequence'].is_undefined_length = True
    data.ReferencedImageSequence[0].is_undefined_length_sequence_item = True
    data.is_little_endian, data.is_implicit_VR = syntax.is_little_endian, syntax.is_implicit_VR
    if pixels is not None:
        data.update(dataset(Rows=3, Columns=5, BitsAllocated=16, BitsStored=12, HighBit=11, PixelRepresentation=1))
        # The bits above the stored ones are no part of the value.
        words = (pixels & 0xFFF | 0x5000).astype('<u2' if syntax.is_little_endian else '>u2').tobytes()
        data.add_new('PixelData', 'OW', encapsulate([words]) if syntax.is_compressed else words)
    data.update(dataset(**elements))
    if preamble:
        data.preamble, data.file_meta = preamble, FileMetaDataset(dataset(TransferSyntaxUID=syntax))
    os.makedirs(os.path.dirname(name) or '.', exist_ok=True)
    data.save_as(name, write_like_original=not preamble)


def series(folder, changes={}, **options):
    for z, name in enumerate(['b', 'd', 'a', 'c']):
        elements = {'ImagePositionPatient': position(z), 'ImageOrientationPatient': ORIENTATION, 'PixelSpacing': [0.25, 0.5]}
        elements |= {'RescaleSlope': z + 1, 'RescaleIntercept': -1024, 'InstanceNumber': z, 'SliceThickness': 7}
        save(f'{folder}/{name}', stored[z], **options, **elements | changes.get(z, {}))


for name, syntax in [('explicit', uid.ExplicitVRLittleEndian), ('implicit', uid.ImplicitVRLittleEndian), ('big', uid.ExplicitVRBigEndian)]:
    series(name, syntax=syntax)
    series(f'bare-{name}', syntax=syntax, preamble=None)
    shared = dataset(
        PixelMeasuresSequence=[dataset(PixelSpacing=[0.25, 0.5])],
        PlaneOrientationSequence=[dataset(ImageOrientationPatient=ORIENTATION)],
    )
    frames = [
        dataset(
            PlanePositionSequence=[dataset(ImagePositionPatient=position(z))],
            PixelValueTransformationSequence=[dataset(RescaleSlope=z + 1, RescaleIntercept=-1024)],
        )
        for z in [3, 2, 1, 0]
    ]
    groups = {'SharedFunctionalGroupsSequence': [shared], 'PerFrameFunctionalGroupsSequence': frames}
    save(f'enhanced-{name}.dcm', stored[::-1], syntax, NumberOfFrames=4, **groups)
save('explicit/DICOMDIR', None, DirectoryRecordSequence=[dataset(DirectoryRecordType='PATIENT')])
series('two-series', {2: {'SeriesInstanceUID': '1.2.5', 'Rows': 2}})
series('uneven', {3: {'ImagePositionPatient': position(4)}})
series('repeated', {3: {'ImagePositionPatient': position(2)}})
series('scout', {1: {'ImageOrientationPatient': [1, 0, 0, 0, 1, 0]}})
series('unplaced', {z: {'ImagePositionPatient': None} for z in range(4)})
save('frames.dcm', stored, NumberOfFrames=4, PixelSpacing=[1, 2], SpacingBetweenSlices=3, ImagePositionPatient=[4, 5, 6])
save('jpeg.dcm', stored[0], uid.JPEGLosslessSV1)
save('colour.dcm', stored, SamplesPerPixel=3, PhotometricInterpretation='RGB')
save('report.dcm', None)

print(json.dumps({'stored': stored.ravel().tolist(), 'values': (stored * np.arange(1, 5)[:, None, None] - 1024).ravel().tolist()}))
