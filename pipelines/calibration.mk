# Simulation-based calibration. mrf-calibration(7) explains it.

CALIBRATION ?= $(BUILD)/calibration
CALIBRATION_CASES ?= grid-exchange grid-pmcmc network-exchange network-pmcmc missing-exchange \
	asymmetric-exchange reports-exchange gaussian-exchange potts-exchange mask-exchange \
	reporters-exchange informants-exchange binomial-exchange poisson-exchange counts-exchange \
	channels-exchange sitecov-exchange grid-biased
CALIBRATION_BATCHES ?= 10
CALIBRATION_BATCH ?= 50
CALIBRATION_DRAWS ?= 39
CALIBRATION_THINNING ?= 25

calibration_settings = $(CALIBRATION_BATCH) $(CALIBRATION_DRAWS) $(CALIBRATION_THINNING)
calibration_ranks = $(CALIBRATION_CASES:%=$(CALIBRATION)/%.tsv)
calibration_batches := $(shell seq $(CALIBRATION_BATCHES))
# Batches are kept apart by their settings, so that new settings make new ones.
calibration_parts := $(CALIBRATION)/batches-$(CALIBRATION_BATCH)-$(CALIBRATION_DRAWS)-$(CALIBRATION_THINNING)
calibration_path = PATH='$(abspath $(BUILD))/bin':"$$PATH"

.PHONY: calibration calibration-always
calibration: $(CALIBRATION)/uniformity.tsv $(CALIBRATION)/ranks.png
	@awk -f pipelines/calibration/verdict.awk $<

# CASE.BATCH
$(calibration_parts)/%: pipelines/calibration/ranks.sh pipelines/calibration/models.bash $(TOOLS)
	@mkdir -p $(@D)
	$(calibration_path) $(RUN) $< $(basename $*) $(subst .,,$(suffix $*)) $(calibration_settings) >$@~
	@mv $@~ $@

# What follows from the batches is quick, and depends on which were asked for: it is always made.
$(calibration_ranks): $(CALIBRATION)/%.tsv: $(addprefix $(calibration_parts)/%.,$(calibration_batches)) calibration-always
	@awk 'NR == 1 || FNR > 1' $(filter-out calibration-always,$^) >$@

$(CALIBRATION)/uniformity.tsv: $(calibration_ranks)
	@LC_ALL=C awk -v highest=$(CALIBRATION_DRAWS) -f pipelines/calibration/uniformity.awk $^ >$@

$(CALIBRATION)/ranks.png: $(calibration_ranks)
	@$(calibration_path) mrf-plot --picture ranks --highest-rank $(CALIBRATION_DRAWS) --bins 10 -o $@ \
		$(foreach case,$(CALIBRATION_CASES),--panel $(CALIBRATION)/$(case).tsv --title $(case))
