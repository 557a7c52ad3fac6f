# Sourced by `run` and `test`: makes .venv, and installs a requirements file when it has changed.
cd "$(dirname "${BASH_SOURCE[0]}")/.."

prepare() {
    if [ ! -x .venv/bin/python ]; then
        local python="${PYTHON:-python3}"
        "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' || {
            echo "Pump Lab needs Python 3.11 or newer. Set PYTHON to one." >&2
            exit 1
        }
        "$python" -m venv .venv
    fi
    if ! cat requirements.txt "$1" | cmp -s - ".venv/installed-$1"; then
        .venv/bin/python -m pip install --quiet --disable-pip-version-check -r "$1"
        cat requirements.txt "$1" > ".venv/installed-$1"
    fi
}
