# shellcheck shell=bash disable=SC2154
# The steps of .ci/run that look at the headers, and at what the compilers make.

step_headers() {
    local header compiler
    for header in include/karri/*.h; do
        for compiler in {gcc,clang}' -xc -std=c99' {g++,clang++}' -xc++ -std=c++'{11,20}; do
            $compiler -Wall -Wextra -Wpedantic -Werror -Iinclude -fsyntax-only - \
                <<<"#include \"$header\""
        done
    done
    make
    g++ -Iinclude -xc++ - -Lbuild -lkarri -o "$scratch/links" <<<'
        #include <karri/files.h>
        #include <karri/journeys.h>
        int main() { karri_scenario_free(nullptr); return !karri_version(); }'
}

# Reads names, and fails unless they are exactly the functions of the public headers.
expect_public_functions() {
    sort | diff <(sed -n 's/^KARRI_API .*\b\(karri_[a-z_0-9]*\)(.*/\1/p' include/karri/*.h | sort) -
}

# Takes an nm and its arguments.
defined_names() {
    "$@" --defined-only --extern-only | awk 'NF == 3 && $2 != "A" { sub(/@.*/, "", $3); print $3 }'
}

# Reads lines, and fails with a message if any fails to match a pattern, or if there are none.
expect_only() {
    local lines
    lines=$(cat)
    if grep -Eiv "$1" <<<"$lines"; then fail "$2"; fi
}

step_symbols() {
    make
    defined_names nm --dynamic build/libkarri.so | expect_public_functions
    defined_names nm build/libkarri.a | expect_public_functions
    [[ $(objdump -p build/libkarri.so | awk '$1 == "SONAME" { print $2 }') == libkarri.so.1 ]]
    objdump -p build/libkarri.so build/karri-sim | awk '$1 == "NEEDED" { print $2 }' |
        expect_only '^lib[cm]\.so' 'only libc and libm may be linked'

    make BUILD=build/lto CFLAGS='-O1 -flto=auto' test-examples
    defined_names nm build/lto/libkarri.a | expect_public_functions
}

step_instructions() {
    local object vector kernels=0
    make all examples
    while read -r object; do
        vector=$(objdump -d --no-show-raw-insn "$object" | awk '$2 ~ /^v/ { n++ } END { print +n }')
        if [[ $object == build/simd/*_avx2.o ]]; then
            kernels=$((kernels + vector))
        elif ((vector > 0)); then
            fail "$object has $vector AVX instructions"
        fi
    done < <(find build/{simd,ch,lib,examples} -name '*.o')
    ((kernels > 0)) || fail 'no AVX instruction was found in simd/*_avx2.o either'
    # A processor without AVX.
    qemu-x86_64 -cpu qemu64 build/examples/host_loop | diff test/examples/host_loop.txt -
}

step_abi() {
    make abi-check
}

step_mingw() {
    local tools=x86_64-w64-mingw32 root=$scratch/usr/local
    local windows=(BUILD=build/mingw "CC=$tools-gcc" CFLAGS=-O2 "DESTDIR=$scratch")
    make "${windows[@]}" examples install
    $tools-objdump -p "$root/bin/libkarri-1.dll" |
        awk '/Name Pointer\] Table/ { on = 1; next } !NF { on = 0 } on { print $NF }' |
        expect_public_functions
    defined_names $tools-nm "$root/lib/libkarri.a" | expect_public_functions
    $tools-objdump -p "$root"/bin/{libkarri-1.dll,karri-sim.exe} | awk '/DLL Name/ { print $3 }' |
        expect_only '^(kernel32|msvcrt|shell32)\.dll' "only Windows's own DLLs may be needed"
    $tools-gcc examples/minimal.c -I"$root/include" -L"$root/lib" -lkarri -o build/mingw/dynamic.exe
    make "${windows[@]}" uninstall
    expect_no_files "$scratch"
}
