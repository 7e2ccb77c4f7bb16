# R's arguments as a tool's options. Which there are, and what each takes, is read from --help. Each
# argument of a job is named after its option.

option_names <- function(arguments) {
    if (length(arguments) && !all(nzchar(names(arguments) %or% "")))
        fail("every further argument needs a name, as in ess = 400")
    names(arguments) <- chartr("._", "--", names(arguments))
    Filter(Negate(is.null), arguments)
}

option <- function(name, values) {
    job(stats::setNames(sprintf("--%s=%s", name, values), rep(name, length(values))))
}

# A file that outlives the run, by a name that holds in any folder.
whole_path <- function(path, name) {
    if (!is_string(path)) fail(name, " needs the name of a file")
    path <- path.expand(path)
    if (!dir.exists(dirname(path))) fail("there is no folder '", dirname(path), "', for ", name)
    if (startsWith(path, "/")) path else file.path(getwd(), path)
}

refuse_option <- function(name, tool, takes) {
    close <- utils::adist(name, names(takes)) <= nchar(name) / 4 | startsWith(names(takes), name)
    guess <- paste(chartr("-", "_", names(takes)[close]), collapse = " or ")
    fail("there is no argument ", chartr("-", "_", name), " here; ",
         if (any(close)) paste0("try ", guess, ", or "), "see mrf-", tool, " --help")
}

# What stands between the values of a vector; or NULL, where the option is repeated.
separator_in <- function(takes) {
    if (grepl("^[A-Z=]+,", takes)) return(",")
    if (grepl("^[A-Z]x[A-Z]", takes)) return("x")
    if (grepl(":", takes, fixed = TRUE)) ":"
}

option_text <- function(name, value, takes) {
    if (inherits(value, "formula")) return(formula_text(value, new_scope()))
    if (is.list(value) && all(lengths(value) == 1)) value <- unlist(value)
    if (!is.atomic(value) || !length(value) || anyNA(value))
        fail(chartr("-", "_", name), " needs a value, with no NA: ", takes)
    text <- if (is.logical(value)) ifelse(value, "yes", "no") else as_text(value)
    labels <- as_utf8(names(value) %or% "")
    if (grepl("=", takes)) text <- paste0(labels, ifelse(nzchar(labels), "=", ""), text)
    if (is.null(separator_in(takes))) text else paste(text, collapse = separator_in(takes))
}

side_file <- function(name, value, role = name, label = NULL) {
    input <- input_of(value, role, is_grid = name == "mask", has_nodes = name == "nodes")
    join_jobs(option(name, paste0(label, input$path)),
              job(form_arguments(input, sprintf("--read=%s.", input$path)), input$files))
}

# A job for each of a list's items, whose files need names of their own.
for_each <- function(name, values, f) {
    roles <- if (length(values) == 1) name else sprintf("%s-%d", name, seq_along(values))
    do.call(join_jobs, unname(Map(f, values, roles, names(values) %or% character(length(values)))))
}

file_option <- function(name, value, takes) {
    if (grepl("^NAME=", takes)) {
        if (is.object(value) || is.array(value) || is.null(names(value)))
            fail(name, " needs a list with names, as in ", name, " = list(km = distances)")
        return(for_each(name, value, function(x, role, label) {
            side_file(name, x, role, paste0(as_utf8(label), "="))
        }))
    }
    if (is.list(value) && !is.object(value))
        return(for_each(name, value, function(x, role, label) side_file(name, x, role)))
    is_vector <- is.atomic(value) && is.null(dim(value))
    if (!is_vector || takes == "FILE" || is_file(value)) return(side_file(name, value))
    # Nodes' names may hold commas, so they go in a file.
    if (name == "absent" || (name == "nodes" && length(value) > 1))
        return(side_file(name, data.frame(name = as_text(value))))
    if (name == "nodes" && is.character(value)) return(side_file(name, value))
    option(name, option_text(name, value, takes))
}

one_option <- function(name, value, tool, offered) {
    if (!name %in% names(offered)) refuse_option(name, tool, offered)
    if (name %in% c("output", "binary", "help", "version", "like"))
        fail(name, " is set by the package; leave it out")
    takes <- offered[[name]]
    if (name %in% c("checkpoint", "latent")) return(option(name, whole_path(value, name)))
    if (grepl("FILE$", takes)) return(file_option(name, value, takes))
    if (nzchar(takes)) return(option(name, option_text(name, value, takes)))
    if (!isTRUE(value) && !isFALSE(value)) fail(name, " must be TRUE or FALSE")
    job(if (value) stats::setNames(paste0("--", name), name))
}

options_job <- function(tool, arguments) {
    arguments <- option_names(arguments)
    if (!length(arguments)) return(job())
    offered <- options_of(tool)
    do.call(join_jobs, unname(Map(one_option, names(arguments), arguments, tool, list(offered))))
}

# R's generator gives the seed, so that set.seed() holds; but a checkpoint has its own.
with_seed <- function(arguments, tool) {
    resumes <- is_file(arguments[["checkpoint"]])
    if (is.null(arguments[["seed"]]) && !resumes && "seed" %in% names(options_of(tool)))
        arguments[["seed"]] <- sample.int(.Machine$integer.max, 1)
    arguments
}

only_options <- function(work, names) {
    job(work$arguments[names(work$arguments) %in% names], work$files)
}

# The options that say how the data are read are those that mrf-convert has too.
reading_options <- function() {
    setdiff(names(options_of("convert")), c("chains", "first-chain", "threads"))
}
