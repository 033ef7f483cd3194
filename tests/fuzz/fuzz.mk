# The checkpoint reader under libFuzzer, ASan and UBSan. The corpus is kept between runs.

MADE += fuzz fuzz-checkpoint
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 60
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

# The vector kernel reads no checkpoint, and takes minutes to compile with all of that.
ifneq ($(findstring fuzzer-no-link,$(CFLAGS)),)
$(call vector_objects,$(BUILD),$(ISAS)): EXACT += -fno-sanitize=all -g0
endif

# The test's own checksum is not worth covering, and is much faster without.
$(BUILD)/tests/fuzz/plain-seal.o: tests/support/seal.c tests/support/seal.h
	@mkdir -p $(@D)
	$(CC) -O2 -Itests -c $< -o $@

$(BUILD)/fuzz-checkpoint: $(addprefix $(BUILD)/,tests/fuzz/checkpoint.o tests/fuzz/plain-seal.o libtaho.a)
	$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

.PHONY: fuzz
fuzz: ## Fuzz the checkpoint reader for FUZZ_SECONDS (needs clang)
	@$(MAKE) BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' $(BUILD)/fuzz/fuzz-checkpoint
	@mkdir -p $(BUILD)/fuzz/corpus
	TAHO_FUZZ_SEEDS=$(BUILD)/fuzz/corpus $(BUILD)/fuzz/fuzz-checkpoint -max_len=32768 -timeout=60 \
	    -max_total_time=$(FUZZ_SECONDS) -malloc_limit_mb=64 -use_value_profile=1 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/corpus
