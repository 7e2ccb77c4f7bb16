/* Formats that users bring and that are not read. Each is refused by name, with a way round. */
#include "io/formats/registry.h"

#include <string.h>

#define SIGN(text) text, sizeof(text) - 1

static const char as_csv[] = "save the table as CSV", as_png[] = "save the image as PNG";
static const char as_nifti[] = "convert it to NIfTI (.nii)";
static const char unpack[] = "unpack it first", from_r[] = "write it from R with write.csv";

static const struct sign {
    const char *bytes;
    size_t count;
    const char *name, *remedy;
} signs[] = {
    {SIGN("PK\3\4"), "a ZIP archive, or a spreadsheet that is not .xlsx",
     "save the table as .xlsx or CSV, or unpack it"},
    {SIGN("\xd0\xcf\x11\xe0"), "an old or encrypted Excel workbook", "save it as .xlsx or CSV"},
    {SIGN("PAR1\x15"), "a Parquet table", as_csv},
    {SIGN("\x93NUMPY"), "a NumPy array", "write it with numpy.savetxt"},
    {SIGN("\x89HDF"), "HDF5 or NetCDF", as_csv},
    {SIGN("RDX2\n"), "R data", from_r},
    {SIGN("RDX3\n"), "R data", from_r},
    {SIGN("X\n\0\0\0"), "R data", from_r},
    {SIGN("NRRD000"), "an NRRD volume", as_nifti},
    {SIGN("ObjectType = Image"), "a MetaImage volume", as_nifti},
    {SIGN("GIF89a"), "a GIF image", as_png},
    {SIGN("GIF87a"), "a GIF image", as_png},
    {SIGN("%PDF-"), "a PDF", "give the data that it shows"},
    {SIGN("BZh91AY"), "packed by bzip2", unpack},
    {SIGN("\xfd"
          "7zXZ"),
     "packed by xz", unpack},
    {SIGN("\x28\xb5\x2f\xfd"), "packed by zstd", unpack},
    {SIGN("<?xml"), "XML, but not GraphML", "export the network as GraphML"},
    {SIGN("<gexf"), "GEXF", "export the network as GraphML"},
    {SIGN("<!DOCTYPE html"), "a web page", "download the file itself"},
    {SIGN("<html"), "a web page", "download the file itself"},
    {SIGN("{\""), "JSON", "export it as GraphML or CSV"},
    {SIGN("{\n"), "JSON", "export it as GraphML or CSV"},
    {SIGN("[["), "JSON or a printed array", as_csv},
    {SIGN("[{"), "JSON", as_csv},
    {SIGN("digraph "), "Graphviz's DOT", "export the network as GraphML"},
    {SIGN("graph {"), "Graphviz's DOT", "export the network as GraphML"},
    {SIGN("graph G {"), "Graphviz's DOT", "export the network as GraphML"},
    {SIGN("version https://git-lfs"), "a pointer of Git LFS", "fetch the file with git lfs pull"},
};

static const struct sign *find_sign(const char *bytes, size_t size) {
    enum { DICOM_PREAMBLE = 128 };
    static const struct sign dicom = {SIGN("DICM\2\0"), "a DICOM image", as_nifti};
    if (size >= DICOM_PREAMBLE + dicom.count &&
        memcmp(bytes + DICOM_PREAMBLE, dicom.bytes, dicom.count) == 0)
        return &dicom;
    for (const struct sign *sign = signs; sign < signs + MRF_COUNT(signs); sign++)
        if (size >= sign->count && memcmp(bytes, sign->bytes, sign->count) == 0)
            return sign;
    return NULL;
}

mrf_status mrf_refuse_foreign(const mrf_document *doc, const char *bytes, size_t size) {
    const struct sign *sign = find_sign(bytes, size);
    return sign ? MRF_BAD_FILE(doc, 0, "this is %s, which is not read here; %s", sign->name,
                               sign->remedy)
                : MRF_OK;
}
