#!/bin/sh
# Leaves conda-forge's Quarto, unless one is on PATH.
# The argument is the virtual environment that is to hold it.
set -eu

command -v quarto >/dev/null && exit 0

prefix="$PWD/$1/quarto"
micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge quarto || {
  echo "Cannot install conda-forge's Quarto. Put micromamba or quarto on PATH, and try again." >&2
  exit 1
}
# It finds Deno and Pandoc by variables that micromamba sets.
printf '#!/bin/sh\nexec micromamba run --prefix "%s" quarto "$@"\n' "$prefix" >"$1/bin/quarto"
chmod +x "$1/bin/quarto"
