# bbnam.R REPORTS DRAWS: sna's model of reporters who each speak of every dyad, with rates under
# beta priors, ties at one in ten, and its default lengths.
# It writes the rates' draws, and the CPU seconds.
library(sna)
given <- commandArgs(TRUE)
rows <- as.matrix(read.delim(given[1]))
reports <- array(0, rep(max(rows), 3))
reports[rows] <- 1
set.seed(1)
used <- system.time(
    fit <- bbnam(reports, model = "actor", nprior = 0.1, epprior = c(1, 11), emprior = c(2, 3)))
draws <- data.frame(false_positive = fit$ep, false_negative = fit$em)
write.table(draws, given[2], sep = "\t", quote = FALSE, row.names = FALSE)
writeLines(format(sum(used[1:2]), digits = 4), "peer.txt")
