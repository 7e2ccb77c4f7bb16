#!/usr/bin/env bats
# The library's layout: who may use whom, and how its messages name settings.

setup() {
    root=$BATS_TEST_DIRNAME/../..
    copy=$BATS_TEST_TMPDIR/lib
}

@test "the library's includes keep to the map, and form no circle" {
    "$root/tests/rooms.sh" includes "$root/lib"
}

@test "so do its calls" {
    # Objects whose sources have gone may still lie in the build.
    mkdir "$copy"
    cd "$BUILD/obj/lib"
    while read -r object; do
        if [ -f "$root/lib/$(sed -E 's/(\.[a-z0-9]+)?\.o$/.c/' <<<"$object")" ]; then
            cp --parents "$object" "$copy"
        fi
    done < <(find . -name '*.o')
    "$root/tests/rooms.sh" calls "$copy"
}

@test "an include of a higher room is found, and so is a circle of modules or of folders" {
    for fault in 'base/rng.c field/ties.h may not use' 'base/arena.c base/text.h loop' \
        'model/model.c model/noise/flip.h loop'; do
        read -r file header message <<<"$fault"
        rm -rf "$copy"
        cp -r "$root/lib" "$copy"
        echo "#include \"$header\"" >>"$copy/$file"
        run "$root/tests/rooms.sh" includes "$copy"
        [ "$status" -eq 1 ]
        [[ $output == *"$message"* ]]
    done
}

@test "below the table of options, no message spells a flag" {
    run grep -rnE --include='*.[ch]' --exclude-dir=api '"([^"]* )?--[a-z]{2}' "$root/lib"
    [ -z "$output" ]
}

@test "every setting that a message names is an option" {
    named=$(grep -rhoE --include='*.[ch]' '"([^"\\]|\\.)*"' "$root/lib" | grep -oE '\{[a-z][a-z-]+' | sort -u)
    [ "$(wc -l <<<"$named")" -gt 20 ]
    for name in $named; do
        grep -qF ", \"${name#\{}\"," "$root/lib/api/options.def" || { echo "$name" && false; }
    done
}
