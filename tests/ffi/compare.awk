# awk -v t=TIME -v tolerance=E [-v rest="U..."] -f compare.awk OUTPUT REFERENCE
# Fails unless OUTPUT's rows "x u..." have every point of the reference at time t, each within the
# tolerance times the peak of |u − rest|.
function magnitude(value) { return value < 0 ? -value : value }

BEGIN { k = split(rest == "" ? "0" : rest, at_rest) }
FILENAME == ARGV[1] { row[$1 + 0] = $0; next }
$1 == t {
    if (split(row[$2 + 0], got) != k + 1 || row[$2 + 0] ~ /[nN]/) missing++  # n as in nan and inf
    for (c = 1; c <= k; c++) {
        if (magnitude(got[1 + c] - $(2 + c)) > error) error = magnitude(got[1 + c] - $(2 + c))
        if (magnitude($(2 + c) - at_rest[c]) > peak) peak = magnitude($(2 + c) - at_rest[c])
    }
}
END {
    good = peak > 0 && !missing && error <= tolerance * peak
    printf "%s: error %.1e of the peak, limit %.0e, %d points missing: %s\n", ARGV[1],
           peak ? error / peak : 1, tolerance, missing, good ? "ok" : "FAILED"
    exit !good
}
