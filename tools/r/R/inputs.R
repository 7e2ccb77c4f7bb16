# R's objects and the user's files, as the files of a job.

dense <- function(x) if (inherits(x, c("Matrix", "dist"))) as.matrix(x) else x

is_file <- function(x) is_string(x) && file.exists(x) && !dir.exists(x)

is_binary <- function(x) is.matrix(x) && (is.numeric(x) || is.logical(x)) && all(x %in% c(0, 1, NA))

is_square_table <- function(x) {
    is.data.frame(x) && is.character(attr(x, "row.names")) &&
        identical(make.names(rownames(x)), make.names(names(x)))
}

is_matrix_of_ends <- function(x) {
    if (!is.matrix(x) || is_binary(x)) return(FALSE)
    headed <- !is.null(colnames(x)) && is.null(rownames(x))
    is.character(x) || (nrow(x) != ncol(x) && (ncol(x) == 2 || headed))
}

# An adjacency matrix as a matrix, and an edge list as a data frame, whichever each came as.
plain_form <- function(x) {
    x <- dense(x)
    if (is_square_table(x)) return(as.matrix(x))
    if (!is_matrix_of_ends(x)) return(x)
    headings <- colnames(x) %or% c("from", "to", paste0("V", seq_len(ncol(x))))[seq_len(ncol(x))]
    list2DF(stats::setNames(lapply(seq_len(ncol(x)), function(j) x[, j]), headings))
}

# Row names that are no mere numbers become a column, unless one holds them.
with_row_names <- function(table) {
    rows <- attr(table, "row.names")
    table <- as.list(table)
    held <- any(vapply(table, function(column) identical(as.character(column), rows), NA))
    if (!is.character(rows) || held || "name" %in% names(table)) return(table)
    c(list(name = rows), table)
}

# Ties with values, which the tools turn into ties, counts or a covariate.
matrix_input <- function(x, role) {
    if (!is.numeric(x) && !is.logical(x)) fail("a network's matrix must hold numbers")
    columns <- lapply(seq_len(ncol(x)), function(j) x[, j] + 0)
    is_square <- nrow(x) == ncol(x)
    rows <- rownames(x) %or% if (is_square) colnames(x)
    form <- c(separator = "comma", layout = "matrix", header = if (is.null(rows)) "no" else "yes")
    if (is.null(rows))
        return(new_input(as_bytes(rows_of(lapply(columns, csv_cells), ",")), role, form))
    names(columns) <- colnames(x) %or% if (is_square) rows else nrow(x) + seq_len(ncol(x))
    new_input(csv_file(c(list(rows), columns)), role, form)
}

# The file of an input, and the options that leave the tools nothing to guess about its form. It is
# named after its role, so that messages name the argument.
new_input <- function(bytes, role, form = NULL) {
    list(path = role, files = stats::setNames(list(bytes), role), form = form)
}

input_of <- function(x, role, is_grid = FALSE, has_nodes = is_grid) {
    if (is_string(x) && !is_file(x)) fail("there is no file '", x, "', for ", role)
    if (is_string(x)) return(new_input(read_bytes(x), paste0(role, "/", basename(x))))
    if (is_grid && is.array(dense(x))) return(new_input(grid_file(dense(x)), role))
    x <- plain_form(x)
    if (is_graph_object(x) || is_binary(x)) return(new_input(graph_file(as_graph(x)), role))
    if (is.matrix(x)) return(matrix_input(x, role))
    if (!is.data.frame(x))
        fail(role, " is a ", class(x)[1], "; give a network, an igraph object, a matrix, a data ",
             "frame or the name of a file")
    table <- if (has_nodes) with_row_names(x) else as.list(x)
    new_input(csv_file(table), role, c(header = "yes", separator = "comma"))
}

# The options that give an input's form: bare for the data, and through --read for a side file.
form_arguments <- function(input, prefix = "--") {
    stats::setNames(sprintf("%s%s=%s", prefix, names(input$form), input$form),
                    if (prefix == "--") names(input$form) else rep("read", length(input$form)))
}
