#!/bin/sh
# Installs what `make test` needs and this machine lacks, with the system's package manager.
set -eu

has() {
    command -v "$1" >/dev/null
}

has_cmocka() {
    # shellcheck disable=SC2046,SC2086
    printf '#include <%s.h>\n' setjmp stdarg stddef stdint cmocka |
        ${CC:-cc} ${CPPFLAGS-} $(pkg-config --cflags cmocka 2>/dev/null) -fsyntax-only -xc - \
            2>/dev/null
}

missing=
${CC:-cc} --version >/dev/null 2>&1 || missing="$missing compiler"
has_cmocka || missing="$missing cmocka"
"${PYTHON:-python3}" -c 'import fiona, numpy, osmium, pandas, pyproj, scipy, shapely, zstandard' \
    2>/dev/null || missing="$missing python"
has cmake && has pkg-config || missing="$missing finders"
[ -n "$missing" ] || exit 0

# Takes this system's packages for the compiler, cmocka and Python, and prints those wanted.
packages() {
    for need in $missing; do
        case $need in
        compiler) echo "$1" ;;
        cmocka) echo "$2" ;;
        python) echo "$3" ;;
        finders) echo cmake pkgconf ;;
        esac
    done
}

# Python's packages, with this system's prefix. pyosmium has no common name, and some lack it.
modules() {
    for module in fiona numpy pandas pyproj scipy shapely zstandard; do echo "$1$module"; done
}

as_root() {
    echo "$*"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# shellcheck disable=SC2046
if has apt-get; then
    # A source that is down matters only if the install then fails.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        $(packages 'gcc libc6-dev' libcmocka-dev "python3-pyosmium $(modules python3-)")
elif has dnf; then
    as_root dnf install -y $(packages gcc libcmocka-devel "python3-osmium $(modules python3-)")
elif has pacman; then
    as_root pacman -S --needed --noconfirm $(packages gcc cmocka "$(modules python-)")
elif has apk; then
    as_root apk add $(packages 'gcc musl-dev' cmocka-dev "$(modules py3-)")
elif has brew; then
    brew install $(packages gcc cmocka 'python numpy scipy')
else
    echo "make deps knows no package manager here. Please install:$missing" >&2
    exit 1
fi
