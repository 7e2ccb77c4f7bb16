# One fit. The first arguments are those of Bergm's bergm(), in its order. `prior` and `start` are
# named so that R does not take them for the beginnings of others.

mrf <- function(formula, prior.mean = NULL, prior.sigma = NULL, burn.in, main.iters, aux.iters,
                nchains, gamma, V.proposal, startVals, offset.coef = NULL, constraints = NULL, thin,
                cut.reject, saveEveryX, saveEveryXName, ..., prior = NULL, start = NULL,
                latent = NULL, output = NULL, tool = c("exchange", "pmcmc", "abcsmc", "exact"),
                progress = interactive()) {
    tool <- match.arg(tool)
    if (is_string(formula)) formula <- stats::as.formula(formula, parent.frame())
    if (!inherits(formula, "formula") || length(formula) != 3)
        fail("the formula needs the data on its left, as in net ~ edges + gwesp(0.5, fixed = TRUE)")
    mention_tuning(match.call())
    arguments <- option_names(list(..., prior = prior, start = start, offset.coef = offset.coef,
                                   constraints = constraints))
    if ("model" %in% names(arguments))
        fail("the model is the formula's right side; leave out model")
    if (!is.null(output)) output <- whole_path(output, "output")
    latent_path <- if (is.character(latent)) whole_path(latent, "latent")

    problem <- pose_problem(formula, with_seed(arguments, tool), tool)
    keeps_hidden <- !isFALSE(latent %or% hides_field(problem, arguments, tool))
    run <- run_tool(
        tool, normal_priors(problem, prior.mean, prior.sigma), problem$job,
        job(c(problem$paths, if (keeps_hidden) "--latent=hidden.mrf")),
        results = c("draws", if (keeps_hidden) "hidden.mrf"), progress = progress
    )
    fit <- new_fit(formula, problem, run)
    fit$call <- match.call()
    if (!is.null(output)) save_stream(fit$streams$draws, output)
    if (!is.null(latent_path)) save_stream(fit$streams$hidden, latent_path)
    fit
}

hides_field <- function(problem, arguments, tool) {
    noisy <- !identical(arguments[["noise"]] %or% "none", "none")
    (noisy || problem$has_gaps || any(c("missing", "absent") %in% names(arguments))) &&
        "latent" %in% names(options_of(tool))
}

save_stream <- function(bytes, path) {
    tryCatch(
        run_tool("convert", job("stream", list(stream = bytes)), results = path),
        mrf_error = function(e) warn("the fit is returned, and not saved: ", conditionMessage(e))
    )
}

# A fit holds its files, so it can be saved and used in another session.
new_fit <- function(formula, problem, run) {
    lines <- lines_of(run$files[[1]])
    survey <- unlist(keyed(lines, "#survey"))
    if (length(problem$paths) > 1 && identical(survey[1], "reporters"))
        problem <- as_one_survey(problem, scope = survey[3])
    fit <- structure(class = "mrf_fit", list(
        formula = formula, draws = read_table(lines), notes = read_notes(lines), problem = problem,
        streams = list(draws = run$files[[1]], hidden = run$files[2][[1]])
    ))
    fit$summary <- summarize_draws(fit)
    fit$warnings <- c(run$warnings, attr(fit$summary, "warnings"))
    fit$Theta <- as.matrix(fit)
    fit
}
