# shellcheck shell=bash disable=SC2154
# The steps of .ci/run that use libkarri as a user gets it: installed, from the tarball or by pip.

step_readme() {
    [[ $(<README.md) == *"$(<examples/minimal.c)"* ]] ||
        fail 'README.md must show examples/minimal.c as it is'
}

expect_no_files() {
    local left
    left=$(find "$1" ! -type d -o -name '*karri*')
    [[ -z $left ]] || fail "uninstall left: $left"
}

# Runs in a folder with copies of the examples and of their expected output.
use_pkg_config() {
    local example dynamic static
    read -ra dynamic < <(pkg-config --cflags --libs karri)
    read -ra static < <(pkg-config --cflags --libs --static karri)
    for example in minimal host_loop; do
        cc $example.c "${dynamic[@]}" -o shared
        [[ $(objdump -p shared) == *libkarri.so.1* ]]
        LD_LIBRARY_PATH=$(pkg-config --variable=libdir karri) ./shared | diff $example.txt -
        cc -static $example.c "${static[@]}" -o static
        ./static | diff $example.txt -
    done
}

# The same, given the prefix.
use_cmake() {
    cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.10)
project(host C)
find_package(karri 1.0 REQUIRED)
add_executable(minimal minimal.c)
target_link_libraries(minimal karri::karri)
add_executable(host_loop host_loop.c)
target_link_libraries(host_loop karri::static)
END
    cmake -S . -B cmake -DCMAKE_PREFIX_PATH="$1" --log-level=WARNING
    cmake --build cmake
    cmake/minimal | diff minimal.txt -
    cmake/host_loop | diff host_loop.txt -
}

step_install() {
    local prefix=$scratch/prefix
    local plain=("PREFIX=$prefix" "LIBDIR=$prefix/lib64" "INCLUDEDIR=$prefix/headers")
    local staged=(PREFIX=/opt/rides "DESTDIR=$scratch/staged root")
    make install "${plain[@]}"
    make install "${staged[@]}"
    mkdir "$scratch/host"
    cp examples/*.c test/examples/*.txt "$scratch/host"
    (
        cd "$scratch/host" || exit
        PKG_CONFIG_LIBDIR=$prefix/lib64/pkgconfig use_pkg_config
        use_cmake "$scratch/staged root/opt/rides"
        "$prefix/bin/karri-sim" --version
        "$prefix/bin/karri-import" --help >/dev/null
        [[ -s $prefix/share/man/man1/karri-sim.1 ]]
        PYTHONPATH=$prefix/share/karri "$PYTHON" -c 'import karri; print(karri.version())'
    )
    make uninstall "${plain[@]}"
    make uninstall "${staged[@]}"
    expect_no_files "$prefix"
    expect_no_files "$scratch/staged root"
}

# Runs docs/study.md outside the checkout, with the programs in a folder. Those are unoptimised, so
# the day is small.
run_study() {
    rm -rf "$scratch/study"
    make demo-study STUDY="$scratch/study" STUDY_PROGRAMS="$1" STUDY_TRIPS=200 \
        >"$scratch/study.log"
    [[ -s $scratch/study/comparison/compare.html ]]
}

step_dist() {
    make dist
    tar -C "$scratch" --strip-components=1 -xzf build/libkarri-*.tar.gz
    # Unoptimised, to save time, and with Clang for its warnings on all that ships.
    make -C "$scratch" CC=clang CFLAGS=-O0 PREFIX="$scratch/prefix" install test-examples
    rm -r "$scratch"/{build,examples}
    run_study "$scratch/prefix/bin"
}

# Runs pip in the step's virtual environment. It may take packages only from Debian's wheels.
offline_pip() {
    PIP_CONFIG_FILE=/dev/null PIP_NO_INDEX=1 PIP_FIND_LINKS=/usr/share/python-wheels \
        "$scratch/venv/bin/pip" --quiet --disable-pip-version-check --no-cache-dir "$@"
}

# Uses what pip has installed, away from any checkout and with no variable set, then removes it.
use_pip_install() (
    local bin=$scratch/venv/bin left
    unset KARRI_LIBRARY PYTHONPATH LD_LIBRARY_PATH
    cp test/python/installed.py "$scratch"
    cd "$scratch" || exit
    "$bin/python" installed.py
    offline_pip uninstall --yes libkarri
    left=$(find venv -name '*karri*')
    [[ -z $left ]] || fail "pip uninstall left: $left"
)

step_pip() {
    local source=$scratch/source
    export CFLAGS=-O0 # to save time
    # Debian's Python and its packages: NumPy, and what builds without isolation.
    /usr/bin/python3 -m venv --system-site-packages "$scratch/venv"

    # Every way starts from the source distribution, and so shows that it is whole.
    "$scratch/venv/bin/python" -W ignore setup.py --quiet sdist --dist-dir "$scratch"
    mkdir "$source"
    tar -C "$source" --strip-components=1 -xzf "$scratch"/libkarri-*.tar.gz
    git -C "$source" init --quiet
    git -C "$source" add .
    git -C "$source" -c user.name=CI -c user.email= commit --quiet --message Source

    offline_pip install --no-build-isolation "$source"
    use_pip_install
    offline_pip wheel --no-deps --wheel-dir "$scratch" "$source"
    offline_pip install "$scratch"/libkarri-*-py3-none-linux_*.whl
    run_study "$scratch/venv/bin"
    use_pip_install
    offline_pip install "git+file://$source"
    run_study "$scratch/venv/bin"
    use_pip_install
}
