#!/bin/sh
# copies.sh OBJECT... -- CORE_OBJECT...
# The core hides its internal names, so libtaho_mpi needs its own copy of the files that define those
# that it calls. This lists them, with those that they call in turn.
set -eu
for object; do
    [ "$object" = -- ] && echo -- && continue
    ${NM:-nm} -gP "$object" | sed -n "s|^_\{0,1\}\(th_[^ ]*\) \(.\).*|$object \1 \2|p"
done | awk '
    $1 == "--" { in_core = 1; next }
    $3 != "U" { home[$2] = $1; if (!in_core) taken[$1] = 1; next }
    { calls[$1] = calls[$1] " " $2; if (!in_core) wanted = wanted " " $2 }
    function take(names,    list, n, object) {
        for (n = split(names, list); n > 0; n--) {
            object = home[list[n]]
            if (object != "" && !(object in taken)) {
                taken[object] = 1
                print object
                take(calls[object])
            }
        }
    }
    END { take(wanted) }'
