# Figure 1 of Everitt (2012): a hidden Ising model, seen through heavy noise.

ISING_SIZE ?= 10x10
ISING_THETA ?= coupling=0.1,fidelity=0.1
ISING_PRIOR ?= uniform(0,3)
ISING_ABC_ALIVE ?= 0.7
ISING_PROPOSAL_VARIANCE ?= 1
ISING_BRIDGES ?= 100
ISING_LATENT_SWEEPS ?= 100000
ISING_TARGETS ?= 82
ISING_PARTICLES ?= 1219
# The paper does not say where its chains began. This is the middle of the prior.
ISING_START ?= coupling=1.5,fidelity=1.5

ising := $(FIGURES)/ising
ising_problem = $(ising)/data.tsv --prior '$(ISING_PRIOR)' --prior 'fidelity=$(ISING_PRIOR)'
ising_chain = $(ising_problem) $(paper_chain) --start $(ISING_START) \
	--proposal-variance $(ISING_PROPOSAL_VARIANCE)
ising_pmcmc = mrf-pmcmc $(ising_chain) --path hot --targets $(ISING_TARGETS) \
	--particles $(ISING_PARTICLES)
ising_runs := $(patsubst %,$(ising)/%.tsv,abc-smc augmentation pmcmc pmcmc-no-bridges pmcmc-defaults)

figure-ising: $(ising_runs) $(ising)/table.tsv

$(call step,$(ising)/data.tsv, \
	mrf-sim --model ising --size $(ISING_SIZE) --noise flip --theta $(ISING_THETA) $(exact_draw))
$(call step,$(ising)/exact.tsv,mrf-exact $(ising_problem))
$(call step,$(ising)/abc-smc.tsv, \
	mrf-abcsmc $(ising_problem) $(paper_abc) --summaries 'ising + field' --alive $(ISING_ABC_ALIVE) \
	--proposal-variance $(ISING_PROPOSAL_VARIANCE))
$(call step,$(ising)/augmentation.tsv, \
	mrf-exchange --method exchange $(ising_chain) --bridges $(ISING_BRIDGES) --carry no \
	--latent-sweeps $(ISING_LATENT_SWEEPS))
$(call step,$(ising)/pmcmc.tsv,$(ising_pmcmc) --bridges $(ISING_BRIDGES))
$(call step,$(ising)/pmcmc-no-bridges.tsv,$(ising_pmcmc) --bridges 0)
$(call step,$(ising)/pmcmc-defaults.tsv,mrf-pmcmc $(ising_problem) $(own_settings))
$(call step,$(ising)/table.tsv,$(figure_scripts)/table.sh --against $(ising)/exact.tsv $(ising_runs))

ising_points = $(ising)/$(1).tsv $(ising)/exact.tsv --label draws --label exact --picture scatter \
	--title '$(2)'
ising_a = $(ising)/data.tsv --title 'Observed data'
ising_b = $(call ising_points,abc-smc,ABC-SMC)
ising_c = $(call ising_points,augmentation,Data augmentation (DA))
ising_d = $(call ising_points,pmcmc,Particle MCMC (PMCMC))
ising_e = $(ising)/pmcmc.tsv $(ising)/augmentation.tsv --label PMCMC --label DA --picture trace \
	--variables stat.coupling --y-label 'S(x)' --title 'The hidden field'
ising_f = $(call ising_points,pmcmc-no-bridges,PMCMC without bridges)
$(call figure,ising,a b c d e f)
