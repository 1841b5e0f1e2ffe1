#!/bin/sh
# The flames rise with the CPU's load. Linux only, for /proc/stat.
#
#   examples/cpu-flame.sh | brazier stream
set -eu

last_busy=0
last_total=0
while read -r _ user nice system idle waiting hard soft _ </proc/stat; do
    busy=$((user + nice + system + hard + soft))
    total=$((busy + idle + waiting))
    if [ "$total" -gt "$last_total" ]; then
        percent=$((100 * (busy - last_busy) / (total - last_total)))
        echo "height=$((30 + (percent > 100 ? 100 : percent) * 3 / 2))"
    fi
    last_busy=$busy
    last_total=$total
    sleep 0.25
done
