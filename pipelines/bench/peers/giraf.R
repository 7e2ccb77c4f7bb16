# giraf.R SIDE COUPLING: the CPU seconds of GiRaF's constant of a two-label Potts model.
library(GiRaF)
given <- as.numeric(commandArgs(TRUE))
runs <- 5
used <- system.time(for (i in seq_len(runs)) NC.mrf(given[1], given[1], given[2]))
writeLines(format(sum(used[1:2]) / runs, digits = 4), "peer.txt")
