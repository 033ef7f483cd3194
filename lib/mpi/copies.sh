#!/bin/sh
# copies.sh OBJECT..., given those of both libraries.
# The core hides its internal names, so libtaho_mpi needs its own copy of the files that define those
# that it calls. This lists them, with those that they call in turn.
set -eu
${NM:-nm} -gPA "$@" | awk '
    $2 !~ /^_?th_/ { next }
    { object = substr($1, 1, length($1) - 1); is_own = object ~ /\/mpi\/[^\/]*$/ }
    $3 != "U" { home[$2] = object; if (is_own) taken[object] = 1; next }
    { calls[object] = calls[object] " " $2; if (is_own) wanted = wanted " " $2 }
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
