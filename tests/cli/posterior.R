# posterior.R DRAWS SUMMARY ...: fails unless each of our summaries is that of R's posterior package.
suppressMessages(library(posterior))
files <- matrix(commandArgs(TRUE), nrow = 2)
read <- function(path) read.delim(path, comment.char = "#", check.names = FALSE)
for (k in seq_len(ncol(files))) {
    ours <- read(files[2, k])
    draws <- subset_draws(as_draws_df(read(files[1, k])), variable = ours$variable)
    theirs <- suppressWarnings(summarise_draws(
        draws, "mean", "sd", "quantile2", "median", "mcse_mean", "ess_bulk", "ess_tail", "rhat"))
    stopifnot(nrow(ours) > 0, ours$variable == theirs$variable, ncol(ours) == ncol(theirs))
    for (column in names(ours)[-1]) {
        a <- as.numeric(ours[[column]])
        b <- as.numeric(theirs[[column]])
        same <- ifelse(is.na(a) | is.na(b), is.na(a) & is.na(b), abs(a - b) <= 1e-7 * abs(b))
        if (!all(same)) stop(files[1, k], ": ", column, " is ", toString(a), ", not ", toString(b))
    }
}
