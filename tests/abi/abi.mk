# The ABI against its baseline, the files in this folder. See docs/install.md.

ABI_LIBRARIES := libtaho libtaho_mpi
ABI_FILES := $(ABI_LIBRARIES:%=%.abi) constants.txt
MADE += abi
PACKAGES_check-abi := abigail-tools libopenmpi-dev
PACKAGES_abi-baseline := $(PACKAGES_check-abi)

# The description comes from debugging information, so it has a build of its own. That leaves out
# the members of structures: all are private, and free to change.
.PHONY: abi-description check-abi abi-baseline
abi-description:
	$(MAKE) BUILD=$(BUILD)/abi CC=gcc CFLAGS='-O0 -g -femit-struct-debug-detailed=none' \
	    $(ABI_LIBRARIES:%=$(BUILD)/abi/%.so)
	sh tests/abi/describe.sh $(BUILD)/abi $(ABI_LIBRARIES)

check-abi: abi-description ## Compare the ABI with its baseline: only additions pass
	sh tests/abi/compare.sh $(BUILD)/abi $(VERSION) $(ABI_LIBRARIES)

abi-baseline: abi-description ## Record the present ABI as the baseline, at a release
	cp $(ABI_FILES:%=$(BUILD)/abi/%) tests/abi
