#!/bin/sh
# Writes the C file behind library.h to standard output. Usage: embed.sh STRUCTURE.gm...
set -eu

echo '#include "front/library/library.h"'
for file; do
    echo "static const unsigned char text_$(basename "$file" .gm)[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'const LibraryFile library_files[] = {'
for file; do
    name=$(basename "$file" .gm)
    echo "{\"$name\", {(const char *)text_$name, sizeof text_$name - 1}},"
done
echo '{0, {0, 0}}};'
