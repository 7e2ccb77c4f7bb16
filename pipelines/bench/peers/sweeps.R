# sweeps.R SIDE COUPLING SWEEPS: bayesImageS's millions of Gibbs updates per CPU second, on two labels.
library(bayesImageS)
given <- as.numeric(commandArgs(TRUE))
mask <- matrix(1, given[1], given[1])
neighbours <- getNeighbors(mask, c(2, 2, 0, 0))
blocks <- getBlocks(mask, 2)
used <- system.time(mcmcPottsNoData(given[2], 2, neighbours, blocks, given[3]))
writeLines(format(length(mask) * given[3] / 1e6 / sum(used[1:2]), digits = 4), "peer.txt")
