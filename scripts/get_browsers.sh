#!/bin/sh
# Leaves Firefox, WebKitGTK, their drivers and a virtual screen, unless they are on PATH.
# The argument is the virtual environment that is to hold geckodriver, which Debian lacks.
set -eu

has() { command -v "$1" >/dev/null; }
lacks() { echo "Cannot install $1. Put $2 on PATH, and try again." >&2; exit 1; }

if ! { has firefox-esr || has firefox; } || ! has WebKitWebDriver || ! has xvfb-run || ! has xauth; then
  sh "$(dirname "$0")/get_debian.sh" firefox-esr webkit2gtk-driver xvfb xauth dbus-x11 fonts-dejavu-core ||
    lacks "Debian's browsers" "firefox, WebKitWebDriver, xvfb-run and xauth"
fi

if ! has geckodriver; then
  micromamba create --quiet --yes --prefix "$PWD/$1/geckodriver" --channel conda-forge geckodriver ||
    lacks "conda-forge's geckodriver" "micromamba or geckodriver"
  ln -sf ../geckodriver/bin/geckodriver "$1/bin/geckodriver"
fi
