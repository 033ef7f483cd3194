#!/bin/sh
# build-folder.sh note FOLDER            lists what a folder holds, before the first build in it.
# build-folder.sh clean FOLDER NAME...   removes the NAMEs that were not there then.
set -eu
action=$1
folder=$2
shift 2
found=$folder/.taho-found

# The tree's own folder, `build`, holds nothing of anyone else's under the names that make uses.
note() {
    mkdir -p "$folder"
    held=$([ "$folder" = build ] || ls -A "$folder")
    printf '%s\n' "$held" > "$found"
}

# What is compiled from this tree's sources, in a folder that holds other things too.
remove_compiled() {
    find "$1" -name '*.c' | while read -r source; do
        stem=$folder/${source%.c}
        [ -d "${stem%/*}" ] || continue
        rm -f "$stem".[od] "$stem".gc[nd][oa]
        case $source in
        */vector*.c) rm -f "$stem"-*.[od] "$stem"-*.gc[nd][oa] ;;
        lib/*) ;;
        *) [ -d "$stem" ] || rm -f "$stem" "$stem.exe" "$stem.log" ;;
        esac
        while stem=${stem%/*} && [ "$stem" != "$folder/$1" ] && rmdir "$stem" 2> /dev/null; do :; done
    done
}

clean() {
    for name; do
        [ -e "$folder/$name" ] || [ -L "$folder/$name" ] || continue
        if grep -qxF "$name" "$found"; then
            case $name in lib | tests | examples) [ ! -d "$name" ] || remove_compiled "$name" ;; esac
        elif [ "$name" = lib ]; then # a name so usual that others may have used it since
            find "$folder/lib" -type f \( -name '*.[od]' -o -name '*.gc[nd][oa]' \) -exec rm {} +
            find "$folder/lib" -depth -type d -exec rmdir {} + 2> /dev/null || true
        else
            rm -rf "${folder:?}/$name"
        fi
    done
    rm "$found"
    rmdir "$folder" 2> /dev/null || echo "Left in $folder: what make did not put there."
}

if [ "$action" = note ]; then
    note 2> /dev/null
elif [ -f "$found" ] || { [ "$folder" = build ] && [ -d build ] && note; }; then
    clean "$@"
elif [ -e "$folder" ]; then
    echo "There is no record of a build in $folder, so nothing is removed."
fi
