#!/bin/sh
# build.sh ROOT VERSION PACKAGE
# Makes the Debian package PACKAGE of a tree that `make install` has put under ROOT.
set -eu
root=$(realpath "$1") version=$2 package=$3
here=$(dirname "$0")
doc=$root/usr/share/doc/cuffd
umask 022

strip --remove-section=.comment --remove-section=.note "$root"/usr/bin/*
gzip -9n "$root"/usr/share/man/man1/*
install -m 644 LICENSE "$doc/copyright"
printf '\nThe dashboard includes uPlot:\n\n' | cat - node_modules/uplot/LICENSE >>"$doc/copyright"
printf 'cuffd (%s) unstable; urgency=medium\n\n  * Built from source.\n\n -- %s  %s\n' "$version" \
    "$(sed -n 's/^Maintainer: //p' "$here/control")" "$(date -R)" | gzip -9n >"$doc/changelog.gz"

# dpkg-shlibdeps insists on a source package around it.
mkdir "$root/debian" "$root/DEBIAN"
touch "$root/debian/control"
libraries=$(cd "$root" && dpkg-shlibdeps -O usr/bin/* | sed 's/^shlibs:Depends=//')
rm -r "$root/debian"

sed -e "s/@VERSION@/$version/; s/@ARCHITECTURE@/$(dpkg --print-architecture)/" \
    -e "s/@SIZE@/$(du -sk "$root" | cut -f1)/; s/@LIBRARIES@/$libraries/" \
    "$here/control" >"$root/DEBIAN/control"
install -m 755 "$here/postinst" "$here/prerm" "$root/DEBIAN"
(cd "$root" && find etc -type f | sed 's|^|/|' >DEBIAN/conffiles &&
    find usr lib -type f -exec md5sum {} + >DEBIAN/md5sums)
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package"
