#!/usr/bin/env bash
# Packs a built program with every library that it loads, the C library and its loader included. The archive then runs
# from any folder of any Linux on the same kind of processor, and needs no root.
# Usage: make_archive.sh BUILD_FOLDER
set -euo pipefail
build=$(realpath "$1")
source=$(realpath "$(dirname "$0")/..")
name=skybid-$("$build/skybid" --version | grep -oE '[0-9]+(\.[0-9]+)+' | head -n 1)-portable-$(uname -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/$name
mkdir -p "$root"/{bin,lib,libexec,licences}

install -s "$build/skybid" "$root/libexec"
cp -r "$source"/{README.md,LICENSE,docs,matlab,scenarios} "$root"
mapfile -t libraries < <(ldd "$build/skybid" | grep -oP '/\S+(?= \(0x)')
loader=$(printf '%s\n' "${libraries[@]}" | grep /ld-linux)
# NVIDIA's driver loads these parts of the C library, and they must be of our version.
c_folder=$(dirname "$(printf '%s\n' "${libraries[@]}" | grep '/libc\.so')")
libraries+=("$c_folder"/{libdl.so.2,libpthread.so.0,librt.so.1})
for library in "${libraries[@]}"; do
  cp -L --remove-destination "$library" "$root/lib"
  if package=$(dpkg-query -S "*/$(basename "$(realpath "$library")")" 2>/dev/null | head -n 1 | cut -d: -f1); then
    cp "/usr/share/doc/$package/copyright" "$root/licences/$package" 2>/dev/null || echo "$package has no licence file" >&2
  fi
done

cat >"$root/bin/skybid" <<END
#!/bin/sh
root=\$(dirname "\$(readlink -f "\$0")")/..
exec "\$root/lib/${loader##*/}" --library-path "\$root/lib\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}" "\$root/libexec/skybid" "\$@"
END
chmod +x "$root/bin/skybid"
tar -czf "$build/$name.tar.gz" -C "$work" --owner=0 --group=0 "$name"
echo "$build/$name.tar.gz"
