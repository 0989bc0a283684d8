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
has "${PYTHON:-python3}" || missing="$missing python"
# The tests of karri-import's converters say that they are skipped where these are missing.
if has apt-get && ! /usr/bin/python3 -c 'import osmium, pyproj, zstandard' 2>/dev/null; then
    missing="$missing converters"
fi
[ -n "$missing" ] || exit 0

# Takes this system's packages for the compiler, cmocka and Python, and prints those wanted.
packages() {
    for need in $missing; do
        case $need in
        compiler) echo "$1" ;;
        cmocka) echo "$2" ;;
        python) echo "$3" ;;
        converters) echo python3-pyosmium python3-pyproj python3-zstandard ;;
        esac
    done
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
        $(packages 'gcc libc6-dev' libcmocka-dev python3)
elif has dnf; then
    as_root dnf install -y $(packages gcc libcmocka-devel python3)
elif has pacman; then
    as_root pacman -S --needed --noconfirm $(packages gcc cmocka python)
elif has apk; then
    as_root apk add $(packages 'gcc musl-dev' cmocka-dev python3)
elif has brew; then
    brew install $(packages gcc 'cmocka pkgconf' python)
else
    echo "make deps knows no package manager here. Please install:$missing" >&2
    exit 1
fi
