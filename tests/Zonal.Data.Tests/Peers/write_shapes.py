"""Writes volumes and meshes with their formats' own libraries. volumes.json says where those libraries put each label."""

import gzip
import json
import pathlib
import subprocess

import meshio
import nibabel
import numpy as np
import tifffile
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkFiltersCore import vtkStripper, vtkTriangleFilter
from vtkmodules.vtkFiltersSources import vtkCubeSource
from vtkmodules.vtkIOLegacy import vtkPolyDataWriter
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

expected = {}
rng = np.random.default_rng(1)
# By slice, row and column.
LABELS = rng.integers(0, 4, (5, 19, 21)).astype("u1") * 40
NOISE = rng.integers(0, 200, (2, 150, 170)).astype("u1")


def run(*command):
    subprocess.run(command, check=True, capture_output=True)


def note(name, voxels, affine):
    centres = {}
    for label in np.unique(voxels[voxels != 0]):
        indices = np.argwhere(voxels == label)[:, ::-1]
        centres[int(label)] = [len(indices), *nibabel.affines.apply_affine(affine, indices).mean(axis=0)]
    expected[name] = {"determinant": np.linalg.det(affine), "labels": centres}


def nifti():
    turn = nibabel.eulerangles.euler2mat(0.3, -1.1, 2.0)
    mirrored = nibabel.affines.from_matvec(turn @ np.diag([0.5, -0.75, 2]), [10, -20, 30])
    sheared = nibabel.affines.from_matvec(np.array([[1, 0.25, 0], [0, 2, 0.5], [0, 0, 3]]), [1, 2, 3])
    for version, kind in ((1, nibabel.Nifti1Image), (2, nibabel.Nifti2Image)):
        for name, dtype, qform, sform in (
            ("sform.nii", "<u1", None, sheared),
            ("qform.nii.gz", "<f4", mirrored, None),
            ("both.nii", ">i2", np.diag([-1, 1, 1, 1]), mirrored),
            ("scaled.nii", "<i8", None, sheared),
        ):
            header = kind.header_class(endianness=dtype[0])
            header.set_data_dtype(dtype)
            image = kind(LABELS.T[..., None].astype(dtype), None, header)
            image.set_qform(qform)
            image.set_sform(sform)
            if name == "scaled.nii":
                image.header.set_slope_inter(0.5, -20)
                image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"between header and voxels"))
            nibabel.save(image, f"{version}-{name}")
            image = nibabel.load(f"{version}-{name}")
            note(f"{version}-{name}", image.get_fdata()[..., 0].T, image.affine)
    nibabel.save(nibabel.Nifti1Image(np.ones((3, 3, 3, 2), "u1"), np.eye(4)), "times.nii")


def tiff():
    def write(name, voxels, sizes=(1, 1, 1), **options):
        tifffile.imwrite(name, voxels, photometric="minisblack", **options)
        note(name, tifffile.imread(name), np.diag([*sizes, 1]))

    imagej = dict(imagej=True, resolution=(4, 2), metadata={"axes": "ZYX", "spacing": 3, "unit": "um"})
    ome = {"axes": "ZYX", "PhysicalSizeX": 0.25, "PhysicalSizeY": 0.5, "PhysicalSizeZ": 3000, "PhysicalSizeZUnit": "nm"}
    write("plain.tif", LABELS)
    write("imagej.tif", LABELS.astype("u2"), (0.25, 0.5, 3), byteorder=">", **imagej)
    write("one-directory.tif", LABELS, (0.25, 0.5, 3), truncate=True, **imagej)
    write("a.ome.tif", LABELS, (0.25, 0.5, 3), metadata=ome)
    write("bits.tif", LABELS > 50)
    write("big.tiff", LABELS.astype("f4"), bigtiff=True, rowsperstrip=4)
    write("tiles.tif", -LABELS.astype("i4"), tile=(16, 16), compression="zlib")
    write("noise.tif", NOISE)
    for name, source, options in (
        ("lzw.tif", "noise.tif", ["-c", "lzw", "-r", "150"]),
        ("predicted.tif", "imagej.tif", ["-B", "-c", "lzw:2"]),
        ("packbits.tif", "plain.tif", ["-c", "packbits"]),
        ("zstd.tif", "plain.tif", ["-c", "zstd"]),
    ):
        run("tiffcp", *options, source, name)
        expected[name] = expected[source]
    pathlib.Path("plain.tif.gz").write_bytes(gzip.compress(pathlib.Path("plain.tif").read_bytes()))
    expected["plain.tif.gz"] = expected["plain.tif"]
    tifffile.imwrite("channels.tif", np.ones((5, 2, 6, 6), "u1"), imagej=True, metadata={"axes": "ZCYX"})
    tifffile.imwrite("colour.tif", np.ones((5, 6, 6, 3), "u1"), photometric="rgb")
    tifffile.imwrite("slice.tif", LABELS[0])


def nrrd():
    LABELS.astype("<i2").tofile("voxels")
    make = ["teem-unu", "make", "-i", "voxels", "-t", "short", "-en", "little", "-s", "21", "19", "5"]
    run(*make, "-spc", "LPS", "-orig", "(1,2,3)", "-dirs", "(0,0.5,0) (2,0,0) (0,1,3)", "-o", "raw.nrrd")
    run(*make, "-sp", "0.5", "2", "3", "-o", "spacings.nrrd")
    run("teem-unu", "save", "-i", "raw.nrrd", "-f", "nrrd", "-e", "gzip", "-en", "big", "-o", "gzip.nrrd")
    run("teem-unu", "save", "-i", "raw.nrrd", "-f", "nrrd", "-e", "ascii", "-o", "text.nrrd")
    run("teem-unu", "axinsert", "-i", "raw.nrrd", "-a", "0", "-o", "layer.nrrd")
    note("spacings.nrrd", LABELS, np.diag([0.5, 2, 3, 1]))
    for name in ("raw", "gzip", "text", "layer"):
        note(f"{name}.nrrd", LABELS, np.array([[0, 2, 0, 1], [0.5, 0, 1, 2], [0, 0, 3, 3], [0, 0, 0, 1]]))


def meshes():
    """Each is the box from (0, 0, 0) to (1, 2, 4)."""
    box = vtkCubeSource()
    box.SetBounds(0, 1, 0, 2, 0, 4)
    box.Update()
    quads = box.GetOutput()
    space = vtkStringArray()
    space.SetName("SPACE")
    space.InsertNextValue("left posterior superior")
    quads.GetFieldData().AddArray(space)
    # Asking for the range makes the writers add metadata.
    quads.GetPoints().GetData().GetRange(-1)
    triangles, strips = vtkTriangleFilter(), vtkStripper()
    triangles.SetInputData(quads)
    strips.SetInputConnection(triangles.GetOutputPort())
    strips.Update()

    def write(writer, name, data, *settings):
        writer.SetFileName(name)
        writer.SetInputData(data)
        for setting in settings:
            getattr(writer, f"Set{setting}")()
        assert writer.Write()

    for version in (42, 51):
        for name, data, encoding in (("text", quads, "ASCII"), ("binary", quads, "Binary"), ("strips", strips.GetOutput(), "Binary")):
            writer = vtkPolyDataWriter()
            writer.SetFileVersion(version)
            write(writer, f"{name}-{version}.vtk", data, f"FileTypeTo{encoding}")
    write(vtkXMLPolyDataWriter(), "text.vtp", quads, "DataModeToAscii")
    write(vtkXMLPolyDataWriter(), "inline.vtp", quads, "DataModeToBinary", "CompressorTypeToNone")
    write(vtkXMLPolyDataWriter(), "zlib.vtp", strips.GetOutput(), "DataModeToBinary")
    write(vtkXMLPolyDataWriter(), "appended.vtp", quads, "HeaderTypeToUInt64", "ByteOrderToBigEndian")
    for name, compressor in (("raw", "None"), ("lz4", "LZ4")):
        writer = vtkXMLPolyDataWriter()
        writer.EncodeAppendedDataOff()
        writer.SetBlockSize(64)
        write(writer, f"{name}.vtp", quads, f"CompressorTypeTo{compressor}")

    points = np.array([quads.GetPoint(i) for i in range(24)])
    faces = [("quad", np.array([[quads.GetCell(i).GetPointId(j) for j in range(4)] for i in range(6)], "i4"))]
    meshio.write("grid.vtk", meshio.Mesh(points, faces), binary=True)
    meshio.write("grid-text.vtk", meshio.Mesh(points, faces), binary=False)
    meshio.write("solid.vtk", meshio.Mesh(points, [("tetra", [[0, 1, 2, 4]])]))
    meshio.write("box.obj", meshio.Mesh(points, faces))
    run("assimp", "export", "box.obj", "box.glb", "-fglb2", "-tri")


nifti()
tiff()
nrrd()
meshes()
pathlib.Path("volumes.json").write_text(json.dumps(expected))
