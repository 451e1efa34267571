"""Writes data sets in every form that VTK has, and prints what VTK itself measures of each."""
import itertools
import json

import numpy as np
from vtkmodules import vtkCommonDataModel as model, vtkFiltersCore as core, vtkFiltersSources as sources
from vtkmodules import vtkIOLegacy as legacy, vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray

cases = []


def named(values, name):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def output(algorithm, data=None):
    if data:
        algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def write(writer, data, name, expected):
    writer.SetFileName(name)
    if data:
        writer.SetInputData(data)
    assert writer.Write()
    cases.append({"name": name, **expected})


def write_all(stem, data, xml_writer, expected, with_legacy=True):
    space = vtkStringArray()
    space.SetName("SPACE")
    space.InsertNextValue("RAS")
    data.GetFieldData().AddArray(space)
    expected = {**expected, "space": "RAS"}
    for version, kind in itertools.product([42, 51], [1, 2]) if with_legacy else []:
        writer = legacy.vtkDataSetWriter()
        writer.SetHeader("3D Slicer output. SPACE=RAS")
        writer.SetFileVersion(version)
        writer.SetFileType(kind)
        write(writer, data, f"{stem}-{version}-{kind}.vtk", expected)
    for mode, compressor, header, order in [(0, 1, 32, 1), *itertools.product([1, 2, 3], [0, 1], [32, 64], [0, 1])]:
        writer = xml_writer()
        writer.SetDataMode(min(mode, 2))
        writer.SetEncodeAppendedData(mode == 2)
        writer.SetCompressorType(compressor)
        writer.SetBlockSize(256)
        writer.SetHeaderType(header)
        writer.SetByteOrder(order)
        write(writer, data, f"{stem}-{mode}-{compressor}-{header}-{order}.xml", expected)


sphere = sources.vtkSphereSource()
sphere.SetCenter(1, 2, 3)
ball = output(sphere)
mass = core.vtkMassProperties()
mass.SetInputData(ball)
measures = {"volume": mass.GetVolume(), "faces": ball.GetNumberOfCells()}
write_pieces = xml.vtkXMLPolyDataWriter()
write_pieces.SetInputConnection(sphere.GetOutputPort())
write_pieces.SetNumberOfPieces(3)
write(write_pieces, None, "pieces.vtp", measures)

sphere = sources.vtkSphereSource()
sphere.SetCenter(1, 2, 3)
ball = output(sphere)
count = ball.GetNumberOfPoints()
# A cached range and a component's name each make a METADATA block.
ball.GetPoints().GetData().GetRange(-1)
ball.GetPoints().GetData().SetComponentName(1, "second axis")
ball.GetPointData().SetScalars(named(np.arange(count, dtype="u1"), "a <name>"))
ball.GetPointData().SetTCoords(named(np.ones((count, 2), "f4"), "uv"))
ball.GetPointData().AddArray(named(np.arange(count), "long"))
write_all("polygons", ball, xml.vtkXMLPolyDataWriter, measures)
write_all("strips", output(core.vtkStripper(), ball), xml.vtkXMLPolyDataWriter, measures)
write_all("surface", output(core.vtkAppendFilter(), ball), xml.vtkXMLUnstructuredGridWriter, measures)

cloud = model.vtkPolyData()
cloud.SetPoints(ball.GetPoints())
cloud.GetPointData().ShallowCopy(ball.GetPointData())
flat = lambda array: vtk_to_numpy(array).ravel().tolist()
expected = {"positions": flat(ball.GetPoints().GetData()), "normals": flat(ball.GetPointData().GetNormals())}
write_all("cloud", cloud, xml.vtkXMLPolyDataWriter, expected)

for cell_type in [5, 9, 22, 23, 10, 12, 13, 14, 24, 25, 26, 27]:
    block = sources.vtkCellTypeSource()
    block.SetCellType(cell_type)
    block.SetBlocksDimensions(2, 3, 4)
    expected = {"area": 6} if cell_type in [5, 9, 22, 23] else {"volume": 24, "area": 52, "repairs": ["outer-faces"]}
    for pieces in [1, 2]:
        writer = xml.vtkXMLUnstructuredGridWriter()
        writer.SetInputConnection(block.GetOutputPort())
        writer.SetNumberOfPieces(pieces)
        write(writer, None, f"cells-{cell_type}-{pieces}.vtu", expected)

for place, dtype, turned in itertools.product(["point", "cell"], ["u1", "i2"], [False, True]):
    image = model.vtkImageData()
    image.SetExtent(2, 8, -3, 4, 1, 9)
    image.SetOrigin(10, 20, 30)
    image.SetSpacing(0.5, 2, 3)
    if turned:
        image.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, -1)
    size = [length - (place == "cell") for length in image.GetDimensions()]
    values = (np.arange(np.prod(size)) * 7).astype(dtype)
    if place == "cell":
        image.GetCellData().AddArray(named(values, "material"))
    else:
        image.GetPointData().AddArray(named(np.zeros(len(values)), "other"))
        image.GetPointData().SetScalars(named(values, "labels"))
    first = np.array(image.GetExtent()[::2]) + 0.5 * (place == "cell")
    points = np.zeros((4, 3))
    for point, step in zip(points, np.eye(4, 3)):
        image.TransformContinuousIndexToPhysicalPoint(first + step, point)
    transform = np.vstack([points[:3] - points[3], points[3]]).T.ravel().tolist()
    expected = {"size": size, "voxels": values.tolist(), "transform": transform}
    # The legacy writer keeps no direction.
    write_all(f"{place}-{dtype}-{turned}", image, xml.vtkXMLImageDataWriter, expected, with_legacy=not turned)

print(json.dumps(cases))
