#!/usr/bin/env bats
load common
load fits

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '1 1 -1\n1 NA -1\n1 -1 -1\n' >y.txt
}

# survives COMMAND...: killed at 20 random moments of its own length, it ends as an unbroken run does.
survives() {
    local began=$EPOCHREALTIME signals=(KILL TERM KILL INT) i wait
    "$@" --seed 1 -o whole.tsv
    [ ! -e x.mrf ] || mv x.mrf whole.mrf
    local ended=$EPOCHREALTIME
    for i in $(seq 20); do
        wait=$(awk -v a="$began" -v b="$ended" -v r=$RANDOM 'BEGIN { print 0.005 + (b - a) * r / 32768 / 6 }')
        timeout -s "${signals[i % 4]}" "$wait" "$@" --seed 1 -o broken.tsv --checkpoint saved \
            --checkpoint-interval 0.01 || true
    done
    "$@" --seed 1 -o broken.tsv --checkpoint saved
    cmp whole.tsv broken.tsv
    [ ! -e whole.mrf ] || cmp whole.mrf x.mrf
}

@test "mrf-exchange, killed and run again, gives the rows and fields of an unbroken run" {
    printf 'a b\nb c\na c\nc d\ne f\n' >ties.txt
    survives mrf-exchange ties.txt --model 'edges + kstar(2)' --prior 'normal(0,1)' --noise flip \
        --ess 400 --latent x.mrf
}

@test "so it does with the network summed out, and with channels" {
    printf 'reporter,from,to\na,1,2\na,2,3\nb,1,2\nb,3,4\n' >few.csv
    survives mrf-exchange few.csv --noise reporters --model edges --draws 500 --latent x.mrf
    rm saved
    mrf-sim --size 5x5 --values a,b --model 'potts(2)' --noise gaussian --prior 'mean=normal(0,2)' --seed 1 -o two.tsv
    survives mrf-exchange two.tsv --draws 300 --latent x.mrf
}

@test "so does mrf-pmcmc" {
    survives mrf-pmcmc y.txt --draws 1000 --particles 64 --latent x.mrf
}

@test "so does mrf-abcsmc" {
    survives mrf-abcsmc y.txt --noise flip --particles 1000
    rm saved
    survives mrf-abcsmc y.txt --noise flip --particles 500 --proposal walk
}

@test "a signal ends the run with a checkpoint, which remembers the seed" {
    mrf-exchange y.txt --draws 100000000 --checkpoint saved -o fit.tsv 2>said &
    until [ -e saved ]; do sleep 0.05; done
    kill -TERM $!
    status=0
    wait $! || status=$?
    [ $status = 1 ]
    [ ! -e fit.tsv ]
    grep -q 'carries on from saved' said
    seed=$(mrf-convert saved | note seed)
    [ "$(mrf-exchange y.txt --draws 100000000 --checkpoint saved | head -n 20 | note seed)" = "$seed" ]
}

@test "a checkpoint of other data or options is refused, and left as it is" {
    mrf-exchange y.txt --draws 10 --seed 1 --checkpoint saved -o fit.tsv
    cp saved copy
    tr 1 2 <y.txt | sed 's/NA/2/' >other.txt
    refused 1 'for other data' mrf-exchange other.txt --draws 10 --seed 1 --checkpoint saved
    refused 1 'its --draws is 10' mrf-exchange y.txt --draws 11 --seed 1 --checkpoint saved
    refused 1 'its --draws is 10' mrf-exchange y.txt --seed 1 --checkpoint saved
    refused 1 'its seed is 1' mrf-exchange y.txt --draws 10 --seed 2 --checkpoint saved
    refused 1 'prior.coupling' mrf-exchange y.txt --draws 10 --prior 'uniform(0,1)' --checkpoint saved
    refused 1 'its tool is mrf-exchange' mrf-abcsmc y.txt --checkpoint saved
    cmp saved copy
    refused 1 'not a checkpoint' mrf-exchange y.txt --checkpoint fit.tsv
    head -c -9 copy >saved
    refused 1 'saved' mrf-exchange y.txt --draws 10 --seed 1 --checkpoint saved
}

@test "a full disk gives an error, and leaves the checkpoint and the earlier output whole" {
    fit=(mrf-exchange y.txt --draws 20000 --seed 1 --checkpoint saved --checkpoint-interval 0.01)
    echo earlier >fit.tsv
    # shellcheck disable=SC2016 # the inner shell expands it
    refused 1 'cannot write' bash -c 'ulimit -f 200; exec "$@"' - "${fit[@]}" -o fit.tsv
    [ "$(cat fit.tsv)" = earlier ]
    mrf-convert saved >/dev/null
    "${fit[@]}" --checkpoint-interval 60 | cmp - <(mrf-exchange y.txt --draws 20000 --seed 1)
}

@test "the largest seed is remembered too" {
    mrf-exchange y.txt --draws 20 --seed 18446744073709551615 --checkpoint saved -o fit.tsv
    mrf-exchange y.txt --draws 20 --checkpoint saved | cmp - fit.tsv
}

@test "stored checkpoints of version 2 still carry on" {
    seq 40 | awk '{ print $1 "\t" $1 % 40 + 1 } $1 % 4 == 0 { print $1 "\t" ($1 + 1) % 40 + 1 }' >ties.tsv
    grid=(y.txt --noise flip --draws 400)
    network=(ties.tsv --model 'edges + gwesp(0.5)' --noise flip --prior 'fidelity=fixed(2.5)' --chains 1 --draws 400)
    for method in exchange estimated; do
        cp "$DATA/checkpoint-2.$method.mrf" saved
        [ $method = exchange ] && fit=("${grid[@]}" --chains 1) || fit=("${network[@]}")
        mrf-exchange "${fit[@]}" --checkpoint saved -o fit.tsv
        [ "$(note method fit.tsv) $(rows fit.tsv | wc -l)" = "$method 401" ]
        rows fit.tsv | head -n 5 | cmp - "$DATA/checkpoint-2.$method.rows.tsv"
    done
}

@test "stored checkpoints of version 1 still carry on" {
    for tool in exchange pmcmc abcsmc; do
        cp "$DATA/checkpoint-1.$tool.mrf" saved
        length=--draws=40
        [ $tool != abcsmc ] || length=--particles=160
        mrf-$tool y.txt --noise flip $length --checkpoint saved | rows >fit.tsv
        [ "$(wc -l <fit.tsv)" = 161 ]
        [ $tool = abcsmc ] || head -n 5 fit.tsv | cmp - "$DATA/checkpoint-1.$tool.rows.tsv"
    done
}
