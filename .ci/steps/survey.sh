# shellcheck shell=bash
# The field's benchmarks, and a short slice of the solver's survey.
borrow_strict survey
make_strict BUILD=build/ci/survey validate
make_strict BUILD=build/ci/survey survey DRAWS=100
