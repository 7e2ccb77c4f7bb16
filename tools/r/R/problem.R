# From a formula and arguments to the files and options that pose one problem to the tools.

GRID_TERMS <- c("ising", "potts", "field", "sitecov")

term_names <- function(e) {
    if (head_of(e) %in% c(JOINTS, "offset")) return(unlist(lapply(as.list(e)[-1], term_names)))
    if (is.call(e)) head_of(e) else as.character(e)
}

is_several <- function(x) {
    (is.list(x) && !is.object(x)) || (is.character(x) && !is.array(x) && length(x) > 1)
}

as_several <- function(x) if (is_several(x)) as.list(x) else list(x)

# NULL where some may be in a file.
attribute_names <- function(inputs, graph) {
    if (any(vapply(inputs, is_file, NA))) return(NULL)
    of_one <- function(x) {
        if (is_graph_object(x)) x <- suppressWarnings(as_graph(x))$attributes
        if (is.list(x)) names(x)
    }
    c(character(), names(graph$attributes), unlist(lapply(inputs, of_one)))
}

scope_of <- function(data, graph, nodes) {
    inputs <- c(if (is.null(graph)) as_several(data), as_several(nodes))
    origin <- if (is.null(nodes)) graph$origin
    new_scope(attribute_names(inputs, graph), origin, data)
}

# Each report's file has its name, which the tools give to its reporter.
report_inputs <- function(reports, is_grid) {
    labels <- as_utf8(names(reports) %or% character(length(reports)))
    if (!length(reports) || anyDuplicated(labels[nzchar(labels)]) || any(grepl("/", labels)))
        fail("a list of reports needs at least one, and names that differ and hold no slash")
    one <- function(x, label, number) {
        input <- input_of(x, sprintf("report-%d", number), is_grid)
        if (!nzchar(label)) return(input)
        new_input(input$files[[1]], sprintf("report-%d/%s.tsv", number, label), input$form)
    }
    inputs <- unname(Map(one, reports, labels, seq_along(reports)))
    alike <- length(unique(lapply(inputs, `[[`, "form"))) == 1
    if (alike) inputs else lapply(inputs, `[[<-`, "form", NULL)
}

data_inputs <- function(data, graph, is_grid) {
    if (!is.null(graph)) return(list(new_input(graph_file(graph), "data")))
    if (is_several(data)) report_inputs(data, is_grid) else list(input_of(data, "data", is_grid))
}

# The user's own options come before what is known of a table's form.
inputs_job <- function(inputs, arguments) {
    form <- form_arguments(inputs[[1]])
    job(form[!names(form) %in% names(arguments)], do.call(c, lapply(inputs, `[[`, "files")))
}

# A network object may carry its constraints, as ergm's do.
constraints_of <- function(data) {
    if (!inherits(data, "network")) return(NULL)
    graph_attribute(data, "ergm")[["constraints"]] %or% graph_attribute(data, "constraints")
}

graph_of_data <- function(data, terms, arguments) {
    if (!is_graph_object(data) && !is_binary(data)) return(NULL)
    two_modes <- if (any(grepl("^(gw)?b[12]", terms))) TRUE
    graph <- as_graph(data, arguments[["directed"]], arguments[["bipartite"]] %or% two_modes)
    if (isFALSE(arguments[["directed"]]) && graph$directed)
        fail("the network is directed, and directed = FALSE cannot change that; symmetrise it")
    graph
}

has_gaps <- function(x) {
    if (is_several(x)) return(any(vapply(x, has_gaps, NA)))
    if (is_graph_object(x)) any(suppressWarnings(as_graph(x))$ties$missing) else anyNA(x)
}

with_model <- function(arguments, formula, scope) {
    arguments[["model"]] <- formula_text(formula, scope)
    constraints <- arguments[["constraints"]] %or% constraints_of(scope$data)
    if (inherits(constraints, "formula"))
        constraints <- formula_text(constraints, scope, constrains = TRUE)
    arguments[["constraints"]] <- if (!identical(constraints, ".")) constraints
    arguments
}

pose_problem <- function(formula, arguments, tool) {
    terms <- term_names(formula[[3]])
    is_grid <- any(terms %in% GRID_TERMS)
    data <- evaluate(formula[[2]], environment(formula))
    if (inherits(data, "edgelist") || (is.matrix(data) && !is.null(attr(data, "vnames"))))
        fail("this edge list has lost some of what its network holds; give the network itself")
    if (!is_grid) data <- plain_form(data)
    graph <- if (!is_grid) graph_of_data(data, terms, arguments)
    scope <- scope_of(data, graph, arguments[["nodes"]])
    arguments <- with_model(arguments, formula, scope)

    # A graph carries its matrices, so that they can go by position.
    carried <- if (!is.null(graph)) Filter(is.matrix, scope$covariates)
    for (name in names(carried))
        graph$covariates[[name]] <- fit_covariate(carried[[name]], graph, name)
    beside <- scope$covariates[!names(scope$covariates) %in% names(carried)]
    if (length(beside)) arguments[["covariate"]] <- c(arguments[["covariate"]], beside)

    inputs <- data_inputs(data, graph, is_grid)
    list(
        data = data, is_grid = is_grid, attributes = scope$attributes, origin = scope$origin,
        graph = graph[c("size", "names", "origin", "directed", "first_mode")],
        has_gaps = if (is.null(graph)) has_gaps(data) else any(graph$ties$missing),
        paths = vapply(inputs, `[[`, "", "path"),
        job = join_jobs(inputs_job(inputs, arguments), options_job(tool, arguments))
    )
}

# The data's files, and the options that read them.
reading_job <- function(problem) only_options(problem$job, reading_options())

# Simulations follow one file, so reporters who each have their own are joined. The fit has already
# given the warnings.
as_one_survey <- function(problem, scope) {
    joined <- suppressWarnings(
        run_tool("convert", job(problem$paths), reading_job(problem), option("scope", scope))
    )
    problem$paths <- "data"
    problem$job <- job(files = list(data = joined$files[[1]]))
    problem
}
