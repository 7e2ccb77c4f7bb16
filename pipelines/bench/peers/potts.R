# potts.R IMAGE ITERATIONS DRAWS: bayesImageS's exchange algorithm on three labels, with 20
# auxiliary sweeps. It writes the draws, and the CPU seconds, a fifth of which are burn-in.
library(bayesImageS)
given <- commandArgs(TRUE)
image <- as.matrix(read.table(given[1]))
iterations <- as.integer(given[2])
burn_in <- iterations %/% 5
mask <- matrix(1, nrow(image), ncol(image))
neighbours <- getNeighbors(mask, c(2, 2, 0, 0))
blocks <- getBlocks(mask, 2)
priors <- list(k = 3, mu = c(-1, 0, 1), mu.sd = rep(0.5, 3), sigma = rep(0.5, 3),
               sigma.nu = rep(3, 3), beta = c(0, 2))
settings <- list(algorithm = "exchange", auxiliary = 20, bandwidth = 0.03, init = 0.7, sort = TRUE)
set.seed(1)
used <- system.time(
    fit <- mcmcPotts(as.vector(image), neighbours, blocks, priors, settings, iterations, burn_in))
draws <- data.frame(coupling = fit$beta, mean = fit$mu, sd = fit$sigma)[-seq_len(burn_in), ]
write.table(draws, given[3], sep = "\t", quote = FALSE, row.names = FALSE)
writeLines(format(sum(used[1:2]), digits = 4), "peer.txt")
