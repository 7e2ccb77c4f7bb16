"""Holds the reading and writing of NIfTI to nibabel's. Run in an empty folder."""
import subprocess
import sys

import nibabel
import numpy

AFFINE = numpy.array([[0, -2.5, 0, 30], [1.5, 0, 0, -20.25], [0, 0, -3, 7], [0, 0, 0, 1]])
RANDOM = numpy.random.default_rng(1)


def run(*words):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def save(values, name, kind=nibabel.Nifti1Image, order="<", stored=None):
    header = kind.header_class(endianness=order)
    header.set_data_dtype(stored or values.dtype)
    header.set_xyzt_units("mm")
    header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"an extension"))
    image = kind(values, AFFINE, header)
    image.set_qform(AFFINE + numpy.diag([0, 0, 6, 0]), "scanner")
    image.to_filename(name)
    return nibabel.load(name)


def check_placed_alike(ours, theirs):
    for form in "get_sform", "get_qform":
        for a, b in zip(getattr(ours, form)(coded=True), getattr(theirs, form)(coded=True)):
            assert numpy.array_equal(a, b), form
    assert ours.header.get_zooms()[:2] == theirs.header.get_zooms()[:2]
    assert ours.header.get_xyzt_units()[0] == "mm"


def check_comes_back(theirs):
    print(theirs.get_data_dtype(), theirs.shape, type(theirs).__name__)
    run("mrf-convert", theirs.get_filename(), "-o", "between.tsv")
    run("mrf-convert", "between.tsv", "-o", "back.nii.gz")
    ours = nibabel.load("back.nii.gz")
    assert ours.shape == theirs.shape
    assert numpy.array_equal(ours.get_fdata(), theirs.get_fdata(), equal_nan=True)
    check_placed_alike(ours, theirs)


def types():
    for name in "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8".split():
        values = (RANDOM.normal(size=(4, 3, 2)) * 30 + 100 * (name[0] == "u")).astype(name)
        values[1, 2, 1] = numpy.nan if name[0] == "f" else numpy.iinfo(name).max
        for kind, order in zip(2 * [nibabel.Nifti1Image, nibabel.Nifti2Image], "<<>>"):
            check_comes_back(save(values, "typed.nii", kind, order))
    scaled = save(RANDOM.normal(size=(4, 3, 2)), "scaled.nii.gz", stored="i2")
    assert scaled.dataobj.slope != 1
    check_comes_back(scaled)
    for shape in (5, 4), (5, 4, 1), (5, 4, 1, 2), (4, 3, 2, 3):
        check_comes_back(save(RANDOM.normal(size=shape), "shaped.nii"))


def maps():
    truth = 1 + numpy.indices((9, 7, 5))[0] // 3
    inside = RANDOM.random(truth.shape) < 0.8
    theirs = save((10 * truth + RANDOM.normal(size=truth.shape)).astype("f4"), "scan.nii.gz")
    save(inside.astype("u1"), "mask.nii.gz")
    run(*"""mrf-gibbs scan.nii.gz --mask mask.nii.gz --model potts(3) --noise gaussian --seed 1
            --theta 0.5,10,20,30,1,1,1 --count 10 -o hidden.mrf""".split())
    run("mrf-summarize", "hidden.mrf", "-o", "labels.nii.gz")
    run("mrf-summarize", "hidden.mrf", "--map", "all", "-o", "chances.nii.gz")
    labels, chances = nibabel.load("labels.nii.gz"), nibabel.load("chances.nii.gz")
    assert labels.get_data_dtype() == "u1"
    assert numpy.array_equal(labels.get_fdata(), truth * inside)
    assert chances.shape == (9, 7, 5, 3)
    assert numpy.array_equal(chances.get_fdata() @ [1, 2, 3], truth * inside)
    check_placed_alike(labels, theirs)
    check_placed_alike(chances, theirs)


{"types": types, "maps": maps}[sys.argv[1]]()
