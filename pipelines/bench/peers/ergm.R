# ergm.R NETWORK DIRECTED MODEL CONSTRAINTS: the seconds of ergm's point estimate, at its default
# settings, from NETWORK.edges.tsv and NETWORK.nodes.tsv.
library(ergm)
given <- commandArgs(TRUE)
read <- function(part) read.delim(paste0(given[1], ".", part, ".tsv"))
y <- as.network(read("edges"), directed = as.logical(given[2]), vertices = read("nodes"))
set.seed(1)
used <- system.time(ergm(as.formula(paste("y ~", given[3])), constraints = as.formula(paste("~", given[4]))))
writeLines(format(used[[3]], digits = 4), "peer.txt")
