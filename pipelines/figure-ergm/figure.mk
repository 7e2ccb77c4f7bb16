# Figure 2 of Everitt (2012): the Florentine business network, taken as it is and as a noisy report.

ERGM_DATA ?= data/florentine-business.tsv --nodes data/florentine-families.tsv
ERGM_MODEL ?= edges + kstar(2)
# A variance of 30.
ERGM_PRIOR ?= normal(0,5.477225575)
ERGM_FIDELITY_PRIOR ?= uniform(0,100)
ERGM_ABC_ALIVE ?= 0.5
ERGM_PROPOSAL_VARIANCE ?= 10
ERGM_BRIDGES ?= 1000
ERGM_LATENT_SWEEPS ?= 10000
ERGM_IMPORTANCE_POINTS ?= 10000
ERGM_TARGETS ?= 1000
ERGM_PARTICLES ?= 10
# The paper gives no theta to go with its complete graph. Under this one, that graph is the likeliest.
ERGM_START ?= edges=1,kstar2=1,fidelity=1

ergm := $(FIGURES)/ergm
ergm_problem = $(ERGM_DATA) --model '$(ERGM_MODEL)' --prior '$(ERGM_PRIOR)'
ergm_noisy = $(ergm_problem) --noise flip --prior 'fidelity=$(ERGM_FIDELITY_PRIOR)'
ergm_abc = mrf-abcsmc $(paper_abc) --proposal walk --alive $(ERGM_ABC_ALIVE)
ergm_chain = $(ergm_noisy) $(paper_chain) --start $(ERGM_START) --bridges $(ERGM_BRIDGES) \
	--proposal-variance $(ERGM_PROPOSAL_VARIANCE)
ergm_clean_runs := $(patsubst %,$(ergm)/%.tsv,clean-abc-smc clean-exchange-defaults)
ergm_noisy_runs := $(patsubst %,$(ergm)/%.tsv,abc-smc augmentation importance pmcmc pmcmc-defaults)

figure-ergm: $(ergm_noisy_runs) $(ergm_clean_runs) $(ergm)/table.tsv

$(call step,$(ergm)/clean-exact.tsv,mrf-exact $(ergm_problem))
$(call step,$(ergm)/clean-abc-smc.tsv,$(ergm_abc) $(ergm_problem))
$(call step,$(ergm)/clean-exchange-defaults.tsv,mrf-exchange --method exchange $(ergm_problem) $(own_settings))

# With noise the network is past the reach of mrf-exact, so the reference is stored.
$(call step,$(ergm)/exact.tsv,grep -w -e noise -e flip tests/data/network-posteriors.tsv)
$(call step,$(ergm)/abc-smc.tsv,$(ergm_abc) $(ergm_noisy))
$(call step,$(ergm)/augmentation.tsv, \
	mrf-exchange --method exchange $(ergm_chain) --carry no --latent-sweeps $(ERGM_LATENT_SWEEPS) --start-field full)
$(call step,$(ergm)/importance.tsv, \
	mrf-pmcmc $(ergm_chain) --smc-start uniform --path importance --particles $(ERGM_IMPORTANCE_POINTS))
$(call step,$(ergm)/pmcmc.tsv, \
	mrf-pmcmc $(ergm_chain) --smc-start uniform --path temper --targets $(ERGM_TARGETS) \
	--particles $(ERGM_PARTICLES))
$(call step,$(ergm)/pmcmc-defaults.tsv,mrf-pmcmc $(ergm_noisy) $(own_settings))

$(call step,$(ergm)/table.tsv,$(figure_scripts)/table.sh \
	--against $(ergm)/clean-exact.tsv $(ergm_clean_runs) --against $(ergm)/exact.tsv $(ergm_noisy_runs))

ergm_axes := --picture scatter --variables edges,kstar2
ergm_points = $(ergm)/pmcmc-defaults.tsv $(ergm)/$(1).tsv --label tuned --label paper \
	--against $(ergm)/exact.tsv $(ergm_axes) --title '$(2)'
ergm_a = $(ERGM_DATA) --title 'Observed data'
ergm_b = $(ergm)/clean-exchange-defaults.tsv $(ergm)/clean-abc-smc.tsv $(ergm)/clean-exact.tsv \
	--label tuned --label paper --label exact $(ergm_axes) --title 'ABC-SMC without noise'
ergm_c = $(call ergm_points,abc-smc,ABC-SMC)
ergm_d = $(call ergm_points,augmentation,Data augmentation)
ergm_e = $(call ergm_points,importance,Importance sampling)
ergm_f = $(call ergm_points,pmcmc,Tempered particle MCMC)
$(call figure,ergm,a b c d e f)
