#!/bin/sh
# Leaves a Chromium for the browser tests: the one on PATH, or else Debian's, or else Playwright's.
set -eu

command -v chromium >/dev/null || command -v chromium-browser >/dev/null ||
  sh "$(dirname "$0")/get_debian.sh" chromium fonts-dejavu-core ||
  playwright install chromium
