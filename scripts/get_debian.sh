#!/bin/sh
# Installs Debian's packages of these names. It fails on another system, or without the right to.
set -eu

# Ubuntu's browsers are stubs for snaps, which do not run everywhere.
grep -qs '^ID=debian' /etc/os-release
if [ "$(id -u)" = 0 ]; then as_root=env; else as_root="sudo -n"; fi
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
