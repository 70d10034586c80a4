# make deps fuzz [ONLY=reader] [SECONDS=600]    fuzz each reader with libFuzzer; -j runs several at a time

FUZZ_READERS := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
FUZZ_GOALS   := $(addprefix fuzz/,$(if $(ONLY),$(filter $(ONLY),$(FUZZ_READERS)),$(FUZZ_READERS)))
FUZZ_REPLAYS := $(FUZZ_READERS:%=$(BUILD)/tests/fuzz/%_replay)
FUZZERS      := $(FUZZ_READERS:%=$(BUILD)/tests/fuzz/%_fuzzer)
FUZZ         := $(BUILD)/fuzz
FUZZ_CC      ?= clang
SECONDS      ?= 600

# An input that takes longer or more memory than this, sanitizers included, is a finding.
FUZZ_LIMITS := -timeout=10 -rss_limit_mb=2048 -malloc_limit_mb=256
# With so many edges, the books of libFuzzer's default schedule take as long as the runs.
FUZZ_TUNING := -entropic=0

PACKAGES += $(if $(filter fuzz,$(MAKECMDGOALS)),libclang-rt-dev llvm)

.PHONY: fuzz fuzzers fuzz-build $(FUZZ_GOALS)

programs: $(FUZZ_REPLAYS)
fuzzers: $(FUZZERS)

$(FUZZ_REPLAYS): %_replay: %_fuzz.o $(addprefix $(BUILD)/tests/fuzz/,fuzz.o replay.o) $(LIBRARIES)
	$(LINK)

$(FUZZERS): %_fuzzer: %_fuzz.o $(BUILD)/tests/fuzz/fuzz.o $(LIBRARIES)
	$(LINK) -fsanitize=fuzzer

fuzz-build: | $(AFTER_DEPS)
	$(MAKE) --no-print-directory fuzzers BUILD=$(FUZZ) CC='$(FUZZ_CC)' \
	    CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link' CPPFLAGS=-DARENA_SEPARATE_BLOCKS

fuzz: $(FUZZ_GOALS)
	$(if $^,,$(error ONLY takes some of: $(FUZZ_READERS)))

# The corpus in the first folder grows from run to run.
$(FUZZ_GOALS): fuzz/%: fuzz-build $(BUILD)/panelc
	@rm -rf $(FUZZ)/$*/seeds && mkdir -p $(FUZZ)/$*/corpus
	@BUILD='$(abspath $(BUILD))' PYTHONPATH=tests/e2e python3 -B tests/fuzz/seeds.py $* $(FUZZ)/$*/seeds
	@UBSAN_OPTIONS=print_stacktrace=1 $(FUZZ)/tests/fuzz/$*_fuzzer -max_total_time=$(SECONDS) $(FUZZ_LIMITS) \
	    -dict=$(FUZZ)/$*/seeds.dict -artifact_prefix=$(FUZZ)/$*/ $(FUZZ_TUNING) $(FUZZ_FLAGS) \
	    $(FUZZ)/$*/corpus $(FUZZ)/$*/seeds $(wildcard tests/fuzz/findings/$*) >$(FUZZ)/$*/log 2>&1 \
	    || { grep -Ev '^(#[0-9]|INFO|0x)' $(FUZZ)/$*/log | tail -n 80; echo "$*: a finding; see $(FUZZ)/$*/log"; exit 1; }
	@awk '$$2 == "DONE" { print "$*:", substr($$1, 2), "runs in $(SECONDS) s,", $$4, "edges covered, no finding" }' \
	    $(FUZZ)/$*/log
