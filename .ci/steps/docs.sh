# shellcheck shell=bash
# The manual builds without a warning, links only to what exists, and loads nothing from elsewhere.
make BUILD=build/ci docs
cd build/ci/docs/html || exit
if grep -E '(src|<link[^>]* href| data)="(https?:)?//' ./*.html; then fail "A page needs the network"; fi
grep -hoE '(src|href|data)="[^"#:]+' ./*.html | cut -d '"' -f 2 | sort -u | while read -r target; do
    [ -e "$target" ] || [[ $target =~ ^(https?|javascript|mailto)$ ]] || fail "Nothing is at $target"
done
