# Long runs: `bench` for speeds and `exactness` for answers, or one case, as in `make bench-smc`.
# mrf-performance(7) and mrf-calibration(7) explain them.

# The folder that holds yardsticks/ and data/, which are no part of the project.
SAMPLES ?= $(or $(MRF_SAMPLES),../shared)
PEERS ?= yes
BENCH_CASES := smc exact florentine hard networks magnolia noisy wide ergm large huge gaps approximate \
	memory surveys potts image sweeps threads reporters informants sites brain tissue
EXACTNESS_CASES := quadrature phi marginals torus patchy abc hard degenerate small strips reports \
	evidence surveys networks magnolia noisy wide ridge coverage potts menteith image reporters sites \
	brain tissue

# suite NAME CASES SETTINGS. One recipe runs all that were asked for, so -j cannot make them compete.
define suite
.PHONY: $(1) $(2:%=$(1)-%) chosen-$(1)
$(1) $(2:%=$(1)-%): chosen-$(1)
	@:
chosen-$(1): all
	@PATH='$$(abspath $$(BUILD))/bin':"$$$$PATH" CC='$$(CC)' SAMPLES='$$(abspath $$(SAMPLES))' $(3) \
		pipelines/bench/run.sh '$$(BUILD)/$(1)' \
		$(or $(patsubst $(1)-%,%,$(filter $(2:%=$(1)-%),$(MAKECMDGOALS))),$(2))
endef

$(eval $(call suite,bench,$(BENCH_CASES),SEEDS='$$(or $$(SEEDS),1)' PEERS='$$(PEERS)'))
$(eval $(call suite,exactness,$(EXACTNESS_CASES),SEEDS='$$(or $$(SEEDS),1 2 3 4 5 6 7 8 9 10)' PEERS=no))
