#!/bin/bash
# Usage: check-includes.sh FILE...
# Fails where a C file includes what its folder may not. docs/architecture.md says why.
set -euo pipefail

# Prints the folders that a file may include from, its own among them.
folders_for() {
    local ward='proto daemon/base daemon/ward'
    local station="$ward daemon/formats daemon/store daemon/station"
    case $1 in
    proto/*) echo proto ;;
    daemon/base/*) echo proto daemon/base ;;
    daemon/ward/*) echo "$ward" ;;
    daemon/formats/*) echo "$ward daemon/formats" ;;
    daemon/store/*) echo "$ward daemon/store" ;;
    daemon/station/*) echo "$station" ;;
    daemon/mqtt/*) echo "$station daemon/mqtt" ;;
    daemon/http/*) echo "$station daemon/http" ;;
    daemon/outbox/*) echo "$station daemon/outbox" ;;
    daemon/service/*) echo "$station daemon/mqtt daemon/http daemon/outbox daemon/service" ;;
    daemon/cli/*) echo proto daemon ;;
    firmware-client/core/*) echo proto firmware-client/core ;;
    firmware-client/sim/*) echo proto firmware-client/core firmware-client/sim ;;
    firmware-client/*) echo proto firmware-client ;;
    docs/*) echo proto firmware-client ;;
    tests/*) echo proto daemon firmware-client tests ;;
    esac
}

# The subjects of daemon/station/, lowest first. Each may call only those before it.
station_order=(settings timing events station accounts paging alarms notifications sinks health
    commands quiet news2 monitoring cuffs chart review assignments patients wards imports retention attribution readings
    waveforms analysis disk_outage notes tick)

# Fails for a subject that is not in the order, so that a new one must be given its place.
comes_no_later() {
    local subject seen=false
    for subject in "${station_order[@]}"; do
        [[ $2 != daemon/station/$subject.h ]] || seen=true
        if [[ $1 == daemon/station/$subject.[ch] ]]; then
            $seen
            return
        fi
    done
    return 1
}

may_include_ours() {
    local folder
    [[ $2 != *..* ]] || return 1
    if [[ $2 == proto/linux/* ]]; then
        [[ $1 =~ ^(daemon/(cli|formats)|firmware-client/ports/linux|tests)/ ]]
        return
    fi
    if [[ $1 == daemon/station/* && $2 == daemon/station/* ]]; then
        comes_no_later "$1" "$2"
        return
    fi
    for folder in $(folders_for "$1"); do
        [[ $2 != "$folder"/* ]] || return 0
    done
    return 1
}

may_include_system() {
    local standard='assert|ctype|float|inttypes|limits|math|stdalign|stdarg|stdbool|stddef|stdint'
    standard+='|stdio|stdlib|string'
    case $1 in
    proto/linux/*.h) [[ $2 =~ ^($standard|csv|getopt)\.h$ ]] ;;
    proto/* | firmware-client/core/*) [[ $2 =~ ^($standard|jsmn)\.h$ ]] ;;
    daemon/ward/*) [[ $2 =~ ^($standard)\.h$ ]] ;;
    daemon/store/* | tests/*) true ;;
    *) [[ $2 != sqlite3.h ]] ;;
    esac
}

status=0
while IFS=: read -r file line text; do
    if [[ $text =~ \"(.+)\" ]]; then
        may_include_ours "$file" "${BASH_REMATCH[1]}" && continue
    elif [[ $text =~ \<(.+)\> ]]; then
        may_include_system "$file" "${BASH_REMATCH[1]}" && continue
    fi
    echo "$file:$line: not allowed here (see $0): $text" >&2
    status=1
done < <(grep -HnoE '^\s*#\s*include\s*("[^"]+"|<[^>]+>)' /dev/null "$@")
exit "$status"
