# Writes a formula for the tools, with its arguments evaluated.

# `attributes` are their names, or NULL where a file hides them. `origin` is where each of the
# tools' nodes stands in R, or NULL where nothing has fixed their order. Covariates gather here.
new_scope <- function(attributes = NULL, origin = NULL, data = NULL) {
    list2env(list(attributes = attributes, origin = origin, data = data, covariates = list()))
}

# What joins terms, or compares one with a number in the filter of F().
JOINTS <- c("+", "-", ":", "*", "(", "~", "!", "==", "!=", "<", "<=", ">", ">=")
OPERATORS <- c("F", "Log", "Exp", "Dyads")
# Only the tools know what these stand for.
LEVEL_WORDS <- c(".", ".levels", "LARGEST", "SMALLEST")

head_of <- function(e) if (is.call(e)) deparse1(e[[1]]) else ""

right_side <- function(formula) formula[[length(formula)]]

# The tools take no escapes, so a double quote stands between single ones.
string_literal <- function(text) {
    if (grepl('"', text, fixed = TRUE))
        return(sprintf('paste0("%s")', gsub('"', "\",'\"',\"", text, fixed = TRUE)))
    sprintf(if (endsWith(text, "\\")) 'c("%s")' else '"%s"', text)
}

literal <- function(value, source) {
    if (is.null(value)) return("NULL")
    if (!is.atomic(value) || length(dim(value)) > 1)
        fail("in the formula, ", deparse1(source), " is a ", class(value)[1], "; give a vector, ",
             "an attribute's name, or a formula such as ~ log(age)")
    text <- as_text(value)
    if (!is.numeric(value) && !is.logical(value)) text <- vapply(text, string_literal, "")
    text <- paste(or_na(text, value), collapse = ",")
    if (length(value) != 1) text <- if (length(value)) sprintf("c(%s)", text) else "c(0)[0]"
    if (inherits(value, "AsIs")) sprintf("I(%s)", text) else text
}

symbol_text <- function(e) {
    name <- as_utf8(as.character(e))
    if (grepl("^[A-Za-z.][A-Za-z0-9._]*$", name)) name else sprintf("`%s`", name)
}

# A call, given the text of its arguments.
call_text <- function(e, arguments) {
    head <- head_of(e)
    if (head == "(") return(sprintf("(%s)", arguments))
    if (head == "[") return(sprintf("%s[%s]", arguments[1], paste(arguments[-1], collapse = ",")))
    if (!grepl("^[[:alpha:].]", head) && length(arguments) == 1) return(paste0(head, arguments))
    if (!grepl("^[[:alpha:].]", head)) return(paste(arguments, collapse = sprintf(" %s ", head)))
    labels <- names(e)[-1] %or% character(length(arguments))
    arguments <- paste0(labels, ifelse(nzchar(labels), "=", ""), arguments)
    sprintf("%s(%s)", head, paste(arguments, collapse = ", "))
}

map_arguments <- function(e, f, ...) call_text(e, vapply(as.list(e)[-1], f, "", ...))

has_value <- function(name, env) exists(name, env) && !is.function(get(name, env))

evaluate <- function(e, env) {
    tryCatch(eval(e, env), error = function(error) {
        fail("in the formula, ", deparse1(e), " cannot be evaluated: ", conditionMessage(error))
    })
}

# The variables that an expression reads: of a$b, only a.
variables_of <- function(e) {
    if (head_of(e) %in% c("$", "@")) return(variables_of(e[[2]]))
    if (is.call(e)) unlist(lapply(as.list(e)[-1], variables_of)) else all.vars(e)
}

# Whether R can evaluate this part of an expression, since it reads no attribute and no level.
is_for_r <- function(e, env, attributes) {
    variables <- variables_of(e)
    length(variables) && !any(c(variables, head_of(e)) %in% c(attributes, LEVEL_WORDS)) &&
        !any(all.names(e) %in% LEVEL_WORDS) && all(vapply(variables, has_value, NA, env))
}

# A vector with a value for each node follows its nodes.
in_node_order <- function(value, origin) {
    if (length(origin) && length(value) == length(origin)) value[origin] else value
}

# An expression for the tools to evaluate, with the values of R's variables put in.
expression_text <- function(e, env, attributes, origin = NULL) {
    if (!is.language(e)) return(literal(e, e))
    if (!is.null(attributes) && is_for_r(e, env, attributes))
        return(sprintf("c(%s)", literal(in_node_order(evaluate(e, env), origin), e)))
    if (is.symbol(e)) return(symbol_text(e))
    map_arguments(e, expression_text, env, attributes, origin)
}

# A formula on attributes keeps its name, where values are put into it.
attribute_formula_text <- function(formula, scope) {
    right <- right_side(formula)
    env <- environment(formula)
    if (any(all.names(right) %in% LEVEL_WORDS))
        return(paste0("~", expression_text(right, env, ".")))
    unordered <- is.null(scope$origin) && !is.null(scope$attributes)
    if (unordered && is_for_r(right, env, scope$attributes))
        fail(deparse1(formula), " names no attribute, and a table's nodes have no order; make it ",
             "a column of a data frame, and give that as nodes")
    text <- expression_text(right, env, scope$attributes, scope$origin)
    renamed <- !scope$constrains && text != expression_text(right, NULL, NULL)
    label <- if (renamed) gsub(" ", "", deparse1(right), fixed = TRUE)
    if (length(formula) == 3) label <- evaluate(formula[[2]], env)
    paste0(if (!is.null(label)) literal(label, formula), "~", text)
}

# A bare word that R does not know is an attribute, as on the command line.
argument_text <- function(e, env, scope, term) {
    if (is.symbol(e) && !nzchar(as.character(e))) return("NULL")
    if (is.symbol(e) && !has_value(as.character(e), env)) return(symbol_text(e))
    if (head_of(e) != "~" && any(all.names(e) %in% LEVEL_WORDS))
        return(expression_text(e, env, "."))
    value <- evaluate(e, env)
    if (term == "bd" && is.numeric(value)) value <- in_node_order(value, scope$origin)
    if (!inherits(value, "formula")) return(literal(value, e))
    if (!term %in% OPERATORS) return(attribute_formula_text(value, scope))
    paste0("~", terms_text(right_side(value), environment(value), scope))
}

terms_text <- function(e, env, scope) {
    head <- head_of(e)
    if (is.symbol(e)) return(symbol_text(e))
    if (!is.call(e)) return(literal(e, e))
    if (head == "edgecov") return(edgecov_text(e, env, scope))
    arguments <- as.list(e)[-1]
    are_terms <- rep(head %in% JOINTS, length(arguments))
    if (head == "offset") are_terms <- seq_along(arguments) == 1
    if (head %in% c("==", "!=", "<", "<=", ">", ">=")) are_terms[2] <- FALSE
    one <- function(e, is_term) {
        if (is_term) terms_text(e, env, scope) else argument_text(e, env, scope, head)
    }
    call_text(e, as.character(Map(one, arguments, are_terms)))
}

graph_attribute <- function(data, name) {
    if (inherits(data, "network")) return(network::get.network.attribute(data, name))
    if (inherits(data, "igraph")) igraph::graph_attr(data, name)
}

# Returns the name that the covariate goes by.
keep_covariate <- function(scope, name, value) {
    name <- gsub("[=$]", ".", as_utf8(name))
    taken <- names(scope$covariates)
    if (name %in% taken && !identical(scope$covariates[[name]], value))
        name <- utils::tail(make.unique(c(taken, name)), 1)
    scope$covariates[[name]] <- value
    name
}

edgecov_text <- function(e, env, scope) {
    given <- match.call(function(x, attrname) NULL, e)
    if (is.null(given$x)) fail("edgecov needs a matrix, a network, or a network attribute's name")
    column <- evaluate(given$attrname, env)
    is_word <- is.symbol(given$x) && !has_value(as.character(given$x), env)
    x <- if (is_word) as.character(given$x) else evaluate(given$x, env)
    name <- if (is_string(x)) x else deparse1(given$x)
    if (is_string(x)) x <- graph_attribute(scope$data, name)
    if (is_graph_object(x)) {
        x <- tie_matrix(x, column)
        name <- column %or% name
        column <- NULL
    }
    if (!is.null(x)) name <- keep_covariate(scope, name, dense(x))
    sprintf("edgecov(%s)", paste(c(literal(name), if (!is.null(column)) literal(column, e)),
                                 collapse = ", "))
}

formula_text <- function(formula, scope, constrains = FALSE) {
    scope$constrains <- constrains
    terms_text(right_side(formula), environment(formula), scope)
}
