#!/bin/bash
# Usage: footprint.sh ELF FLASH_LIMIT RAM_LIMIT CALL_GRAPH...
# Prints what the core needs, and fails beyond the limits. The stack is the deepest chain in the
# compiler's call graphs. A call through a pointer may reach any linked function that is never
# called by name, and 512 bytes are added for the port, the C library and an interrupt.
set -euo pipefail
elf=$1 flash_limit=$2 ram_limit=$3
shift 3

stack=$(arm-none-eabi-nm "$elf" | awk -F'"' '
    function bare(name) { sub(/.*:/, "", name); return name }
    function depth(name,    count, i, list, most, below) {
        if (name in known) return known[name]
        if (name in open) { if (name != POINTER) unbounded = name; return 0 }
        open[name]
        count = split(calls[name], list, " ")
        for (i = 1; i <= count; i++)
            if (!(name == POINTER && list[i] in open) && (below = depth(list[i])) > most) most = below
        delete open[name]
        return known[name] = frame[name] + most
    }
    BEGIN { POINTER = "__indirect_call" }
    FILENAME == "-" { split($0, word, " "); linked[word[3]]; next }
    /^node/ && match($4, /[0-9]+ bytes/) { frame[$2] = substr($4, RSTART) + 0; defined[$2] }
    /^node/ && /bytes \(dynamic\)/ && bare($2) in linked { unbounded = $2 }
    /^edge/ { calls[$2] = calls[$2] " " $4; called[$4] }
    END {
        for (name in defined)
            if (bare(name) in linked && !(name in called) && name !~ /^cuff_/)
                calls[POINTER] = calls[POINTER] " " name
        depth(POINTER)
        for (name in defined)
            if (bare(name) in linked && depth(name) > deepest) deepest = depth(name)
        if (unbounded || !deepest) { print "No bound on the stack: " unbounded >"/dev/stderr"; exit 1 }
        print deepest + 512
    }' - "$@")

read -r text data bss _ < <(arm-none-eabi-size "$elf" | tail -1)
flash=$((text + data)) ram=$((data + bss + stack))
echo "Core and analysis on Cortex-M3, in bytes:"
echo "  flash $flash of $flash_limit"
echo "  RAM   $ram of $ram_limit, of which $stack is stack"
if ((flash > flash_limit || ram > ram_limit)); then
    echo "The firmware is too large." >&2
    exit 1
fi
