#!/bin/bash
# Usage: install-packages.sh [--check] LIST...
# Installs whichever packages of packages/LIST.txt, beside this file, are missing. With --check it
# only names them, and fails if there are any.
set -euo pipefail

# A recent Node from any source will do, and Debian's would conflict with it.
has_node() {
    command -v npm >/dev/null && node -e '
        const [major, minor] = process.versions.node.split(".").map(Number);
        process.exit(major > 18 || (major === 18 && minor >= 19) ? 0 : 1)' 2>/dev/null
}

is_installed() {
    if [[ $1 == nodejs || $1 == npm ]] && has_node; then
        return 0
    fi
    [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$1" 2>/dev/null) =~ (^| )installed ]]
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

check_only=false
if [[ ${1-} == --check ]]; then
    check_only=true
    shift
fi

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install the equivalents of daemon/packaging/packages/ ($*) yourself." >&2
    exit 0
fi

missing=()
for list in "$@"; do
    packages=$(sed 's/#.*//' "$(dirname "$0")/packages/$list.txt")
    for package in $packages; do
        is_installed "$package" || missing+=("$package")
    done
done
((${#missing[@]} > 0)) || exit 0

if $check_only; then
    echo "Missing Debian packages: ${missing[*]}" >&2
    echo "'make run' installs them. If you have them from elsewhere: make CHECK_PACKAGES=no" >&2
    exit 1
fi

echo "Installing Debian packages: ${missing[*]}"
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
# One unreachable source need not matter, and the next step fails if it does.
as_root "${apt[@]}" update || echo "Some package sources could not be read." >&2
as_root "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"

# Debian starts these on every interface. The tests run their own on loopback, so a server that has
# just been installed for them is switched off again.
declare -A services=(["nginx-light"]=nginx ["victoria-metrics"]=victoria-metrics)
for package in "${missing[@]}"; do
    if [[ -n ${services[$package]-} && -d /run/systemd/system ]]; then
        as_root systemctl disable --now "${services[$package]}"
    fi
done
