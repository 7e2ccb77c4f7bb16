# libFuzzer on each parser in turn, under the sanitizers: make fuzz PARSERS='gml dl' FUZZ_SECONDS=60
# An input that breaks one is left in $(BUILD)/fuzz, and MRF_FUZZ=gml $(FUZZER) FILE runs it again.

PARSERS ?= table tsv binary pajek graphml gml dl matrix-market gal esri-ascii xlsx image tiff formula checkpoint
FUZZ_SECONDS ?= 600
FUZZER = $(BUILD)/fuzz/fuzzer

.PHONY: fuzz fuzz-program

$(BUILD)/fuzzer: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/fuzz/*.c) tests/support/streams.c tests/support/workbook.c) $(STATIC)
	$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz-program:
	@$(MAKE) --no-print-directory $(FUZZER) BUILD='$(BUILD)/fuzz' CC=clang \
		CFLAGS='$(SANITIZE) -O1 -fsanitize=fuzzer-no-link'

fuzz: fuzz-program
	@tests/fuzz/run.sh $(FUZZER) $(FUZZ_SECONDS) $(PARSERS)
