#!/bin/bash
# The path that release 0.1.0 gave for the installer.
exec bash "$(dirname "$0")/../daemon/packaging/install-packages.sh" "$@"
