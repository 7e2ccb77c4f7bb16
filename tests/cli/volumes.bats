#!/usr/bin/env bats
load common

with_nibabel() {
    local python
    for python in python3 /usr/bin/python3; do
        if "$python" -c 'import nibabel' 2>/dev/null; then
            "$python" "$ROOT/tests/cli/nifti.py" "$1"
            return
        fi
    done
    skip "Python's nibabel is absent"
}

# patched OFFSET BYTES: the sample volume with those bytes in its header, as patched.nii.
patched() {
    cp "$DATA/formats/volume.nii" patched.nii
    printf '%b' "$2" | dd of=patched.nii bs=1 seek="$1" conv=notrunc status=none
}

@test "each type of NIfTI that nibabel writes comes back to it with its values and geometry" {
    with_nibabel types
}

@test "maps of a masked volume open in nibabel where the scan lay" {
    with_nibabel maps
}

@test "a volume is read with its scaling, and written again unchanged" {
    mrf-convert "$DATA/formats/volume.nii" -o first.tsv
    mrf-convert first.tsv -o again.nii.gz
    mrf-convert again.nii.gz -o second.tsv
    cmp first.tsv second.tsv
    [ "$(rows first.tsv | xargs)" = '1 1.5 2 2.5 3 3.5 4 4.5 5 5.5 6 -1' ]
    [ "$(mrf-convert --describe again.nii.gz | cell slices nifti)" = 2 ]
}

@test "several fields are the volumes of one file, among which --values chooses" {
    mrf-sim --model 'potts(3)' --size 4x5 --theta 0.3 --count 3 --seed 1 -o fields.tsv
    mrf-convert fields.tsv -o fields.nii
    [ "$(mrf-convert --describe fields.nii | cell channels nifti)" = '1, 2, 3' ]
    [ "$(mrf-convert fields.nii --values 3 | rows)" = "$(rows fields.tsv | tail -n 4)" ]
    mrf-convert fields.nii --values 1,3:3 -o two.nii
    [ "$(mrf-convert two.nii --values 2 | rows)" = "$(rows fields.tsv | tail -n 4)" ]
    refused 1 'from 1 to 3' mrf-convert fields.nii --values 4
    refused 1 'rising' mrf-convert fields.nii --values 2,1:2
    refused 2 'cannot hold several channels' mrf-convert fields.nii -o fields.png
    refused 1 'up to 64' mrf-sim --model ising --size 4x5 --theta 0.3 --count 65 -o many.nii
    [ ! -e many.nii ]
}

@test "NIfTI that cannot be read is refused with its cause" {
    head -c 360 "$DATA/formats/volume.nii" >cut.nii
    refused 1 'cut short' mrf-convert cut.nii
    patched 344 'ni1'
    refused 1 '.hdr and .img' mrf-convert patched.nii
    patched 70 '\0\040'
    refused 1 'complex' mrf-convert patched.nii
    patched 42 '\0177\0\0177\0\0177\0'
    refused 1 'past the limit' mrf-convert patched.nii
    patched 42 '\0377\0377'
    refused 1 'no valid size' mrf-convert patched.nii
    patched 40 '\0\05\0\01\0\01\0\01\0\02\0\02'
    refused 1 'two axes' mrf-convert patched.nii
    refused 2 'not written here' mrf-convert "$DATA/formats/volume.nii" -o pair.hdr
}

@test "a table of sites is written to CSV with its names, places and channels" {
    printf '%s\n' spot,x,y,a,b =p,0,0,1.5,7 q,1,0,NA,8 r,0,1,2.5,9 s,1,1,3,10 >sites.csv
    mrf-convert sites.csv --coordinates x,y --values a,b -o sites.mrf
    mrf-convert sites.mrf -o again.csv
    sed "s/^=p/\"'=p\"/" sites.csv | cmp - again.csv
}
