# Appendix B of Everitt (2012): the exchange algorithm's error, where M sweeps of a kernel stand in
# for an exact auxiliary draw. The network and its exact posterior are those of figure-ergm.

# The values of M, unless a kernel has its own. A step of anneal is many sweeps, and cftp ignores M.
AUXILIARY_SWEEPS ?= 1 3 10 30 100
AUXILIARY_SWEEPS_gibbs ?= $(AUXILIARY_SWEEPS) 300 1000
AUXILIARY_SWEEPS_anneal ?= 1 3
AUXILIARY_SWEEPS_cftp ?= 1 1000
AUXILIARY_DRAWS ?= 5000
AUXILIARY_SIZE ?= 12x12
AUXILIARY_COUPLING ?= 0.45
AUXILIARY_GRID_KERNELS ?= gibbs swendsen-wang cftp
AUXILIARY_NETWORK_KERNELS ?= gibbs tnt complement anneal
# The values of M whose posteriors are drawn.
AUXILIARY_SHOWN ?= 1 10 1000

auxiliary := $(FIGURES)/auxiliary
grid_problem := $(auxiliary)/grid.tsv
grid_exact := $(auxiliary)/grid-exact.tsv
grid_kernels = $(AUXILIARY_GRID_KERNELS)
network_problem = $(ergm_problem)
network_exact := $(ergm)/clean-exact.tsv
network_kernels = $(AUXILIARY_NETWORK_KERNELS)
sweeps_of = $(or $(AUXILIARY_SWEEPS_$(1)),$(AUXILIARY_SWEEPS))

figure-auxiliary: $(auxiliary)/table.tsv

$(call step,$(grid_problem), \
	mrf-sim --model ising --size $(AUXILIARY_SIZE) --theta $(AUXILIARY_COUPLING) $(exact_draw))
$(call step,$(grid_exact),mrf-exact $(grid_problem))

$(foreach field,grid network,$(foreach kernel,$($(field)_kernels), \
	$(foreach sweeps,$(call sweeps_of,$(kernel)), \
		$(call step,$(auxiliary)/$(field)-$(kernel)-$(sweeps).tsv, \
			mrf-exchange --method exchange $($(field)_problem) --seed $(FIGURE_SEED) --draws $(AUXILIARY_DRAWS) \
			--bridges 0 --sampler $(kernel) --aux-sweeps $(sweeps))) \
	$(call step,$(auxiliary)/$(field)-$(kernel).tsv, \
		awk -v runs=$(field)-$(kernel) -f pipelines/figure-auxiliary/curve.awk $(auxiliary)/table.tsv)))

$(call step,$(auxiliary)/table.tsv,$(figure_scripts)/table.sh \
	$(foreach field,grid network,--against $($(field)_exact) \
		$(foreach kernel,$($(field)_kernels), \
			$(patsubst %,$(auxiliary)/$(field)-$(kernel)-%.tsv,$(call sweeps_of,$(kernel))))))

auxiliary_errors = $(foreach kernel,$($(1)_kernels),$(auxiliary)/$(1)-$(kernel).tsv --label $(kernel)) \
	--picture lines --log x --y-range 0: --x-label 'auxiliary sweeps, M' \
	--y-label 'largest error in a CDF' --title '$(2)'
auxiliary_densities = $(foreach sweeps,$(AUXILIARY_SHOWN), \
		$(auxiliary)/$(1)-gibbs-$(sweeps).tsv --label 'M = $(sweeps)') \
	$($(1)_exact) --label exact --picture density --variables $(2) --title '$(3)'
auxiliary_a = $(call auxiliary_errors,grid,Ising grid)
auxiliary_b = $(call auxiliary_errors,network,Florentine network)
auxiliary_c = $(call auxiliary_densities,grid,coupling,The grid under Gibbs)
auxiliary_d = $(call auxiliary_densities,network,kstar2,The network under Gibbs)
$(call figure,auxiliary,a b c d)
