#!/bin/sh
# Leaves a Chromium for the browser tests: the one on PATH, or else Debian's, or else Playwright's.
set -eu

found() {
  command -v chromium >/dev/null || command -v chromium-browser >/dev/null
}

if found; then exit 0; fi

# Ubuntu's package of this name is a stub for a snap, which does not run everywhere.
if grep -qs '^ID=debian' /etc/os-release; then
  if [ "$(id -u)" = 0 ]; then as_root=env; else as_root="sudo -n"; fi
  if $as_root apt-get update -qq; then
    $as_root env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core || true
  fi
fi

found || playwright install chromium
