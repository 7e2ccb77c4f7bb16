# The paper's experiments; see mrf-pipelines(7).

FIGURES ?= $(BUILD)/figures
# Stands before each long command, as in RUN=srun.
RUN ?=

figure_scripts := pipelines/figure-common
long_tools := mrf-abcsmc mrf-exact mrf-exchange mrf-pmcmc

.PHONY: figures figure-ising figure-ergm figure-auxiliary changed-command
figures: figure-ising figure-ergm figure-auxiliary
# The paper's runs are single chains, so they go side by side unless -j says otherwise.
ifneq ($(filter figure%,$(MAKECMDGOALS)),)
MAKEFLAGS += -j$(shell nproc)
endif

# $(call step,TARGET,COMMAND): the command makes the target. The tables and scripts that it names
# are its prerequisites, and it is recorded, so that a new setting remakes only what it affects.
step = $(eval command.$(1) := $$(strip $$(2)))$(eval $(step_rule))
differ = $(subst x$(1),,x$(2))$(subst x$(2),,x$(1))
recorded = $(strip $(file <$(1).command))

define step_rule
$(1): $(filter %.tsv %.sh %.awk,$(2)) $(TOOLS) \
		$(if $(call differ,$(command.$(1)),$(call recorded,$(1))),changed-command)
	@mkdir -p $$(@D) && rm -f $$@.command
	$(if $(filter $(long_tools),$(2)),$$(RUN) )$(figure_scripts)/step.sh $(BUILD)/bin $$@ $$(command.$$@)
	@printf '%s\n' '$$(subst ','\'',$$(command.$$@))' >$$@.command
endef

# $(call figure,NAME,LETTERS): draws the panels NAME_a, NAME_b and so on, together and one by one.
figure = $(foreach letter,$(2), \
		$(call picture,$(1),panel-$(letter).png,$($(1)_$(letter)))) \
	$(foreach ending,png pdf, \
		$(call picture,$(1),figure.$(ending),$(foreach letter,$(2),--panel $($(1)_$(letter)))))
picture = $(call step,$($(1))/$(2),mrf-plot $(3))$(eval figure-$(1): $($(1))/$(2))

# Every chain in the paper: a random walk, plain Gibbs sweeps, and evenly spaced bridges.
PAPER_DRAWS ?= 4500
PAPER_WARMUP ?= 500
PAPER_AUX_SWEEPS ?= 1000
PAPER_ABC_PARTICLES ?= 10000
PAPER_FIRST_TOLERANCE ?= 20
PAPER_TOLERANCE ?= 0
FIGURE_SEED ?= 1
# The effective draws of the run that each table adds for comparison, with mrf's own settings.
FIGURE_ESS ?= 4000

paper_gibbs = --seed $(FIGURE_SEED) --sampler gibbs --aux-sweeps $(PAPER_AUX_SWEEPS)
paper_chain = $(paper_gibbs) --chains 1 --draws $(PAPER_DRAWS) --warmup $(PAPER_WARMUP) --spacing even
paper_abc = $(paper_gibbs) --particles $(PAPER_ABC_PARTICLES) --moves 1 \
	--first-tolerance $(PAPER_FIRST_TOLERANCE) --tolerance $(PAPER_TOLERANCE)
exact_draw = --seed $(FIGURE_SEED) --sampler cftp
own_settings = --seed $(FIGURE_SEED) --ess $(FIGURE_ESS)

include $(addprefix pipelines/figure-,ising/figure.mk ergm/figure.mk auxiliary/figure.mk)
