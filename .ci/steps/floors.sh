# shellcheck shell=bash disable=SC2016
# Includes point down the floors of docs/architecture.md, and examples see only the interface.
files 'lib/*.[ch]' 'include/*.h' 'include/*.hpp' 'examples/*.[ch]' 'examples/*.cpp' | xargs awk '
    BEGIN {
        floor["base"] = 1
        floor["model"] = floor["kernel"] = 2
        floor["scheme"] = floor["state"] = 3
        floor["run"] = 4
        floor["solve"] = floor["mpi"] = 5
    }
    function refuse(why) {
        print FILENAME ":" FNR ": " why
        refused = 1
    }
    FNR == 1 {
        split(FILENAME, path, "/")
        own = path[1] == "lib" ? path[2] : ""
        if (own != "" && !(own in floor))
            refuse("lib/" own " has no floor")
    }
    /^ *# *include/ {
        split($0, quoted, /["<>]/)
        split(quoted[2], path, "/")
        used = path[1]
        seen++
        if (quoted[2] ~ /\.\./ && (own != "" || quoted[2] ~ /lib\//))
            refuse("the path " quoted[2] " hides its floor")
        else if (!(used in floor) || used == own)
            next
        else if (own == "")
            refuse(quoted[2] " is internal")
        else if (floor[used] >= floor[own])
            refuse(used " is not below " own)
        else if (used == "kernel" && floor[own] == 5)
            refuse(own " must not know the kernel")
    }
    END {
        print seen " includes read."
        exit refused || !seen
    }'
