# The harness, and one small network in the forms that the tests need.

failures <- 0

# A warning that a test does not expect fails it.
test <- function(name, body) {
    report <- function(condition) {
        failures <<- failures + 1
        cat("not ok - ", name, "\n# ", gsub("\n", "\n# ", conditionMessage(condition)), "\n",
            sep = "")
    }
    body <- substitute(body)
    tryCatch({
        eval(body, new.env(parent = globalenv()))
        cat("ok - ", name, "\n", sep = "")
    }, error = report, warning = report)
}

same <- function(got, wanted) {
    if (!identical(got, wanted))
        stop(deparse1(substitute(got)), " is ", substr(deparse1(got), 1, 400), ", and not ",
             substr(deparse1(wanted), 1, 400))
}

refused <- function(call, pattern) {
    text <- tryCatch({ call; "no error" }, error = conditionMessage)
    if (!grepl(pattern, text)) stop("expected the error '", pattern, "', and had: ", text)
}

warned <- function(call, pattern) {
    texts <- character()
    value <- withCallingHandlers(call, warning = function(warning) {
        texts <<- c(texts, conditionMessage(warning))
        invokeRestart("muffleWarning")
    })
    if (!any(grepl(pattern, texts)))
        stop("expected the warning '", pattern, "', and had: ", toString(texts))
    value
}

# A fit that is too short to pass its check.
quick <- function(..., seed = 1) {
    suppressWarnings(mrf(..., draws = 10, seed = seed), classes = "mrf_warning")
}

csv <- function(table) {
    path <- tempfile(fileext = ".csv")
    write.csv(table, path, row.names = FALSE, fileEncoding = "UTF-8")
    path
}

tool_lines <- function(tool, ...) {
    strsplit(processx::run(paste0("mrf-", tool), c(...))$stdout, "\n")[[1]]
}

rows_in <- function(lines) lines[!startsWith(lines, "#")]

rows_of <- function(fit) rows_in(strsplit(rawToChar(fit$streams$draws), "\n")[[1]])

command_rows <- function(...) rows_in(tool_lines("exchange", ..., "--draws=10", "--seed=1"))

# The statistics that the tools count in what they are given.
statistics <- function(formula, ...) {
    problem <- mrf:::pose_problem(formula, list(...), "summarize")
    unlist(mrf:::read_table(mrf:::result_lines("summarize", problem$job, mrf:::job(problem$paths))))
}

people <- data.frame(name = paste0("p", 1:12), office = rep(c("York", "Hull", "Leeds"), 4),
                     age = c(31, 45, 28, 52, 39, 61, 24, 47, 35, 58, 42, 33))
ends <- cbind(c(1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9),
              c(2, 4, 7, 5, 8, 6, 9, 7, 10, 8, 11, 9, 10, 11, 10))
ties <- data.frame(from = people$name[ends[, 1]], to = people$name[ends[, 2]])
arcs <- matrix(0, 12, 12, dimnames = list(people$name, people$name))
arcs[ends] <- 1
adjacency <- arcs + t(arcs)
km <- outer(1:12, 1:12, function(i, j) (i * j) %% 7 / 3)

as_network <- function(adjacency, directed = FALSE) {
    net <- network::network(adjacency, directed = directed)
    net <- network::set.vertex.attribute(net, "office", people$office)
    network::set.vertex.attribute(net, "age", people$age)
}

net <- as_network(adjacency)
image <- outer(1:8, 1:10, function(i, j) as.numeric(xor(j > 5, (3 * i + 5 * j) %% 11 == 0)))
