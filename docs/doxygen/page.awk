# Turns a Markdown page that reads well as a plain file into one for Doxygen, line for line.
#
# - Headings get the anchors that code hosts give them, so that links to sections work in both.
# - Links to pages, headers and examples become references. Doxygen has no page for the tree's other
#   files, so there only the text stays. A link to nothing becomes a warning.
# - A line that is only a link to an example is followed by that file.

BEGIN {
    folder = ARGV[1] ~ /README\.md$/ ? "" : "docs/"
    page = page_name(ARGV[1])
}

function page_name(path) {
    sub(/.*\//, "", path)
    sub(/\.md$/, "", path)
    return path == "README" ? "index" : path
}

function anchor(name, words) {
    words = tolower(words)
    gsub(/ /, "-", words)
    gsub(/[^a-z0-9_-]/, "", words)
    return name "-" words
}

# A link's target as a path from the top of the tree.
function from_top(target) {
    target = folder target
    sub(/^docs\/\.\.\//, "", target)
    return target
}

function is_example(path) {
    return path ~ /^examples\/.*\.(c|cpp|f90|py|rs)$/
}

function link(text, target,    part, path, name) {
    if (target ~ /^[a-z]+:/)
        return text "(" target ")"
    split(target, part, "#")
    path = from_top(part[1])
    if (system("test -e './" path "'") != 0)
        return text "(@ref missing/" path ")"
    if (part[1] == "" || path ~ /^(README|docs\/[^\/]*)\.md$/) {
        name = part[1] == "" ? page : page_name(path)
        return text "(@ref " (part[2] == "" ? name : anchor(name, part[2])) ")"
    }
    if (is_example(path) || path ~ /^include\/.*\.(h|hpp)$/) {
        sub(/^include\//, "", path)
        gsub(/`/, "", text)
        return text "(@ref " path ")"
    }
    return substr(text, 2, length(text) - 2)
}

function with_links(rest,    done, whole, middle) {
    while (match(rest, /!?\[[^][]*\]\([^() ]*\)/)) {
        done = done substr(rest, 1, RSTART - 1)
        whole = substr(rest, RSTART, RLENGTH)
        rest = substr(rest, RSTART + RLENGTH)
        middle = index(whole, "](")
        if (whole ~ /^!/)
            sub(/\(docs\//, "(", whole)
        else if (gsub(/`/, "`", done) % 2 == 0)
            whole = link(substr(whole, 1, middle),
                         substr(whole, middle + 2, length(whole) - middle - 2))
        done = done whole
    }
    return done rest
}

/^ *```/ { fenced = !fenced }
fenced || /^    / { print; next }

/^#+ / {
    title = $0
    sub(/^#+ /, "", title)
    gsub(/`/, "")
    if (titled++)
        print substr($0, 2) " {#" anchor(page, title) "}"
    else
        print $0 " {#" (page == "index" ? "mainpage" : page) "}"
    next
}

/^\[[^][]*\]\([^() ]*\):?$/ {
    path = $0
    gsub(/.*\(|\):?$/, "", path)
    if (is_example(from_top(path))) {
        print with_links($0) " @include " from_top(path)
        next
    }
}

{ print with_links($0) }
