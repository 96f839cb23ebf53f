#!/bin/sh
# embed.sh TABLE FOLDER FILE...
# Prints C that defines TABLE, an array of struct embedded_file (daemon/base/embedded.h) holding the
# FILEs, each under its path within FOLDER.
set -eu
table=$1 folder=$2
shift 2

echo '#include "daemon/base/embedded.h"'
index=0
for file; do
    echo "static const unsigned char file_${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done

echo "const struct embedded_file ${table}[] = {"
index=0
for file; do
    echo "{\"${file#"$folder"/}\", (const char *)file_$index, sizeof file_$index - 1},"
    index=$((index + 1))
done
echo '{0}};'
