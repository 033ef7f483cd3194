# shellcheck shell=bash disable=SC2016
# Includes point down the floors of docs/architecture.md, and examples see only the interface.
# The solver's routes do not know each other, and its data know no route.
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
    # The room of lib/solve that a file is in, or "" for its top level. All but data are routes.
    function room_of(file,    names) {
        return split(file, names, "/") > 2 ? names[2] : ""
    }
    # The solver sees each route through the one header that is named after it.
    function check_rooms(header,    room) {
        room = room_of(header)
        if (room == "" || room == "data" || room == own_room)
            return
        if (own_room != "")
            refuse("solve/" own_room " must not know the route " room)
        else if (FILENAME !~ /\.c$/)
            refuse("a header of the solver must not know the route " room)
        else if (header != "solve/" room "/" room ".h")
            refuse(header " is private to its route")
    }
    FNR == 1 {
        split(FILENAME, path, "/")
        own = path[1] == "lib" ? path[2] : ""
        if (own != "" && !(own in floor))
            refuse("lib/" own " has no floor")
        own_room = own == "solve" ? room_of(substr(FILENAME, 5)) : ""
    }
    own != "" && FILENAME !~ /base\/text\./ && /(^|[^a-z_])(v?sn?printf|strerror|strtod|atof) *\(/ {
        refuse("this depends on the locale: use base/text.h")
    }
    /^ *# *include/ {
        split($0, quoted, /["<>]/)
        split(quoted[2], path, "/")
        used = path[1]
        seen++
        if (quoted[2] ~ /\.\./ && (own != "" || quoted[2] ~ /lib\//))
            refuse("the path " quoted[2] " hides its floor")
        else if (used == "solve" && own == "solve")
            check_rooms(quoted[2])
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
