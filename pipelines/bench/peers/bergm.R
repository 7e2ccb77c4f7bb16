# bergm.R NETWORK MODEL AUXILIARY_STEPS ITERATIONS DRAWS: Bergm's fit of NETWORK.edges.tsv and
# NETWORK.nodes.tsv. It writes the draws, and the CPU seconds with burn-in.
library(Bergm)
given <- commandArgs(TRUE)
read <- function(part) read.delim(paste0(given[1], ".", part, ".tsv"))
y <- as.network(read("edges"), directed = FALSE, vertices = read("nodes"))
iterations <- as.integer(given[4])
set.seed(1)
used <- system.time(fit <- bergm(as.formula(paste("y ~", given[2])),
                                 aux.iters = as.integer(given[3]), main.iters = iterations))
chains <- nrow(fit$Theta) / iterations
draws <- data.frame(rep(seq_len(chains), each = iterations), seq_len(iterations), unclass(fit$Theta))
names(draws) <- c(".chain", ".iteration", fit$specs)
write.table(draws, given[5], sep = "\t", quote = FALSE, row.names = FALSE)
writeLines(format(sum(used[1:2]), digits = 4), "peer.txt")
