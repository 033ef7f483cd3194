#!/bin/sh
# Installs those of the named Debian packages that are missing, through sudo unless run by root.
set -eu

if ! command -v apt-get > /dev/null; then
    echo "This system has no apt-get. Install its equivalents of: $*" >&2
    exit 1
fi

missing=
for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null | grep -qx installed ||
        missing="$missing $package"
done
if [ -z "$missing" ]; then
    echo "The packages are already installed."
    exit 0
fi

sudo=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo > /dev/null; then
        echo "There is no sudo. As root, run: apt-get install$missing" >&2
        exit 1
    fi
    sudo=sudo
fi

echo "Installing$missing"
# One unreachable source fails the update, though the others may have all that is needed.
$sudo apt-get -q update || echo "Going on with the package lists at hand." >&2
# shellcheck disable=SC2086 # a list of words
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=120 \
    --no-install-recommends install $missing
