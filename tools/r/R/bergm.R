# What becomes of the arguments of Bergm's bergm().

TUNING_ARGUMENTS <- c("burn.in", "main.iters", "aux.iters", "nchains", "gamma", "V.proposal",
                      "startVals", "thin", "cut.reject", "saveEveryX", "saveEveryXName")

# Those of its bgof() and its plot().
DISPLAY_ARGUMENTS <- c("aux.iters", "n.deg", "n.dist", "n.esp", "n.ideg", "n.odeg", "lag")

mention_tuning <- function(call) {
    given <- intersect(TUNING_ARGUMENTS, names(call))
    if (!length(given)) return(invisible())
    message("mrf tunes itself, and ignores ", toString(given),
            ". Give ess or draws to set the length of the run",
            if (any(startsWith(given, "save"))) ", and checkpoint to save it", ".")
}

without_display_arguments <- function(arguments) {
    given <- intersect(DISPLAY_ARGUMENTS, names(arguments))
    if (length(given)) message("mrf has no need of ", toString(given), ", and ignores that.")
    arguments[given] <- NULL
    arguments
}

# mrf-sim names the parameters of a field that it simulates. A last term keeps that field empty, and
# so cheap, and marks where the terms' parameters end and the noise's begin.
term_parameters <- function(problem) {
    given <- problem$job$arguments
    offsets <- sub("^[^=]*=", "", given[names(given) == "offset-coef"])
    lines <- suppressWarnings(result_lines(
        "sim", only_options(problem$job, c(reading_options(), "noise")),
        job(paste(given[["model"]], "+ offset(edges:edges)")),
        option("offset-coef", paste(c(offsets, -100), collapse = ",")),
        job(c(paste0("--like=", problem$paths[1]), "--prior=fixed(0)", "--sweeps=1",
              "--start-field=empty", "--stats"))
    ))
    names <- strsplit(read_notes(lines)[["theta"]], "=[-+0-9.eInf]+(,|$)")[[1]]
    names[seq_len(match("offset(edges:edges)", names) - 1)]
}

prior_variances <- function(sigma) {
    sigma <- dense(sigma)
    if (length(sigma) == 1) sigma <- as.matrix(sigma)
    if (!is.matrix(sigma) || !is.numeric(sigma) || nrow(sigma) != ncol(sigma) ||
        !isTRUE(all(sigma[row(sigma) != col(sigma)] == 0)))
        fail("prior.sigma must be a diagonal matrix, as in diag(100, 3), since the priors here ",
             "are independent")
    diag(sigma)
}

# A value for each parameter but the offsets, which may have a place too, as in Bergm.
for_free_parameters <- function(values, parameters, argument) {
    free <- !grepl("(^|~)offset\\(", parameters)
    if (!is.numeric(values) || !length(values) %in% c(length(free), sum(free)))
        fail(argument, " needs a number for each of the ", length(free), " parameters: ",
             paste(parameters, collapse = ", "))
    if (all(parameters[free] %in% names(values))) values <- values[parameters[free]]
    if (length(values) > sum(free)) values <- values[free]
    if (!all(is.finite(values))) fail(argument, " needs finite numbers")
    stats::setNames(as.vector(values), parameters[free])
}

normal_priors <- function(problem, mean, sigma) {
    if (is.null(mean) && is.null(sigma)) return(job())
    if (problem$is_grid) fail("prior.mean and prior.sigma are for networks; give prior")
    if (!is.null(sigma)) sigma <- prior_variances(sigma)
    parameters <- term_parameters(problem)
    mean <- for_free_parameters(mean %or% numeric(length(parameters)), parameters, "prior.mean")
    variance <- for_free_parameters(sigma %or% rep(100, length(parameters)), parameters,
                                    "prior.sigma")
    if (any(variance <= 0)) fail("the variances in prior.sigma must be above 0")
    option("prior",
           sprintf("%s=normal(%s,%s)", names(mean), as_text(mean), as_text(sqrt(variance))))
}
