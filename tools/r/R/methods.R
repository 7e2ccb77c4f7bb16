# What can be asked of a fit. Every figure and picture is a tool's.

stream_job <- function(fit, name) job(name, fit$streams[name])

summarize_draws <- function(fit, ...) {
    run <- run_tool("summarize", stream_job(fit, "draws"), job("--check"),
                    options_job("summarize", list(...)))
    table <- read_table(lines_of(run$files[[1]]))
    structure(table, class = c("mrf_summary", class(table)), trusted = run$status == 0,
              warnings = run$warnings, evidence = fit$notes[c("log_evidence", "log_evidence_se")])
}

summary.mrf_fit <- function(object, ...) {
    if (...length()) summarize_draws(object, ...) else object$summary
}

# Each figure has its own digits, since rates and counts share a column.
figures <- function(x, name, digits) {
    if (!is.numeric(x)) return(x)
    if (name == "rhat") return(sprintf("%.3f", x))
    whole <- is.finite(x) & (startsWith(name, "ess_") | abs(x) >= 10^(digits - 1))
    ifelse(whole, sprintf("%.0f", x), sprintf("%#.*g", as.integer(digits), x))
}

print.mrf_summary <- function(x, digits = 3, ...) {
    print(list2DF(Map(figures, as.list(x), names(x), digits)), row.names = FALSE, ...)
    evidence <- attr(x, "evidence")
    if (length(evidence) && !is.na(evidence[1]))
        cat(sprintf("\nLog evidence: %s%s\n", evidence[1],
                    if (is.na(evidence[2])) "" else paste(", with standard error", evidence[2])))
    if (isFALSE(attr(x, "trusted")))
        writeLines(c("", "These draws should not be trusted:", bullets(attr(x, "warnings"))))
    invisible(x)
}

bullets <- function(texts) strwrap(sprintf("- %s", texts), exdent = 2)

print.mrf_fit <- function(x, ...) {
    notes <- x$notes
    cat(deparse1(x$formula), "\n", sep = "")
    shown <- notes[intersect(c("constraints", "noise", "method", "chains", "seed"), names(notes))]
    cat(sprintf("%d draws; %s\n\n", nrow(x$draws), paste(names(shown), shown, collapse = ", ")))
    table <- x$summary
    table[intersect(names(table), c("median", "mcse_mean", "ess_tail"))] <- NULL
    of_reporters <- grepl("^false_(positive|negative)\\.", table$variable)
    print(table[!of_reporters, ], ...)
    if (any(of_reporters)) cat("\nEach reporter's rates are in summary(fit, reporters = TRUE).\n")
    told <- if (isFALSE(attr(table, "trusted"))) attr(table, "warnings")
    others <- setdiff(x$warnings, told)
    if (length(others)) writeLines(c("", "Warnings:", bullets(others)))
    invisible(x)
}

parameter_names <- function(fit) grep("^stat\\.", fit$summary$variable, value = TRUE, invert = TRUE)

coef.mrf_fit <- function(object, ...) {
    stats::setNames(object$summary$mean, object$summary$variable)[parameter_names(object)]
}

as.data.frame.mrf_fit <- function(x, ...) x$draws

as.matrix.mrf_fit <- function(x, ...) as.matrix(x$draws[parameter_names(x)])

as_draws.mrf_fit <- function(x, ...) {
    posterior::as_draws_df(x$draws[!endsWith(names(x$draws), "__")])
}

# The data are read again, and what the fit has said of them is not repeated.
without_repeats <- function(fit, call) {
    withCallingHandlers(call, mrf_warning = function(warning) {
        if (conditionMessage(warning) %in% fit$warnings) invokeRestart("muffleWarning")
    })
}

run_on_data <- function(fit, tool, ...) {
    without_repeats(fit, run_tool(tool, reading_job(fit$problem), ...))
}

simulations <- function(fit, arguments, progress, result = "fields.mrf") {
    run <- run_on_data(
        fit, "sim", stream_job(fit, "draws"),
        job(paste0("--like=", fit$problem$paths[1])),
        options_job("sim", with_seed(arguments, "sim")), results = result, progress = progress
    )
    run$files[[1]]
}

simulate.mrf_fit <- function(object, nsim = 1, seed = NULL, ..., progress = interactive()) {
    lines <- lines_of(simulations(object, list(count = nsim, seed = seed, ...), progress, "result"))
    if (!holds_fields(lines)) return(read_table(lines))
    fields <- lapply(read_fields(lines), like_data, object$problem)
    if (nsim == 1) fields[[1]] else fields
}

like_data <- function(field, problem) {
    if (is.array(field) && is.array(problem$data) && identical(dim(field), dim(problem$data)))
        dimnames(field) <- dimnames(problem$data)
    if (is.null(problem$graph) || !all(names(field) %in% c("from", "to", "tie"))) return(field)
    known <- all(c(field$from, field$to) %in% node_names(problem$graph))
    if (known) with_ties(problem$data, problem$graph, field) else field
}

check_fit <- function(fit) if (!inherits(fit, "mrf_fit")) fail("this needs the result of mrf()")

simulations_job <- function(fit, arguments, progress) {
    job("simulations", list(simulations = simulations(fit, arguments, progress)))
}

goodness_of_fit <- function(fit, nsim = sample.size, seed = NULL, model = NULL, ...,
                            sample.size = 200, progress = interactive()) {
    check_fit(fit)
    if (inherits(model, "formula"))
        model <- formula_text(model, new_scope(fit$problem$attributes, fit$problem$origin))
    measures <- options_job("summarize", list(model = model))
    arguments <- without_display_arguments(list(count = nsim, seed = seed, ...))
    fields <- simulations_job(fit, arguments, progress)
    run <- run_on_data(fit, "summarize", fields, option("against", fit$problem$paths[1]), measures)
    table <- read_table(lines_of(run$files[[1]]))
    structure(table, class = c("mrf_goodness", class(table)))
}

gof.mrf_fit <- function(object, ...) goodness_of_fit(object, ...)

hidden_job <- function(fit) {
    if (is.null(fit$streams$hidden))
        fail("the fit kept no hidden fields. If the data have gaps, fit again with latent = TRUE; ",
             "for what the model predicts, give nsim")
    stream_job(fit, "hidden")
}

# The hidden fields, or `nsim` simulated ones, averaged.
average_fields <- function(fit, nsim, seed, ...) {
    arguments <- list(count = nsim, seed = seed)
    fields <- if (is.null(nsim)) hidden_job(fit) else simulations_job(fit, arguments, interactive())
    result_lines("summarize", fields, options_job("summarize", list(...)))
}

tie_probabilities <- function(fit, nsim = NULL, seed = NULL) {
    check_fit(fit)
    if (fit$problem$is_grid) fail("this is no fit to a network; use label_map()")
    read_table(average_fields(fit, nsim, seed))
}

label_map <- function(fit, map = "mode", nsim = NULL, seed = NULL) {
    check_fit(fit)
    if (!fit$problem$is_grid) fail("this is a fit to a network; use tie_probabilities()")
    lines <- average_fields(fit, nsim, seed, map = map)
    if (!holds_fields(lines)) return(read_table(lines))
    maps <- lapply(read_fields(lines), like_data, fit$problem)
    if (map != "all") return(maps[[1]])
    stats::setNames(maps, unlist(keyed(lines, "#field")))
}
