# Writes networks and grids as streams, and reads what the tools write. See mrf-stream(5).

CELLS_PER_LINE <- 1000

header_lines <- function(keyword, x) {
    cells <- stream_cells(x)
    lines <- split(cells, (seq_along(cells) - 1L) %/% as.integer(CELLS_PER_LINE))
    paste(keyword, vapply(lines, paste, "", collapse = "\t"), sep = "\t")
}

named_lists <- function(keyword, lists) {
    one <- function(name, x) c(header_lines(keyword, name), header_lines("#values", x))
    unlist(Map(one, names(lists), lists), use.names = FALSE)
}

graph_file <- function(graph) {
    kind <- if (graph$directed) "directed" else "undirected"
    if (graph$first_mode) kind <- sprintf("two-mode\t%d", graph$first_mode)
    nodes <- stream_cells(graph$names %or% seq_len(graph$size))
    ties <- graph$ties
    as_bytes(c(
        "#mrf-stream\t1\tfields",
        sprintf("#network\t%d\t%s", graph$size, kind),
        if (!is.null(graph$names)) header_lines("#names", graph$names),
        named_lists("#attribute", graph$attributes),
        named_lists("#covariate", lapply(graph$covariates, t)),
        "#columns", "from\tto\ttie", "#field",
        paste(nodes[ties$from], nodes[ties$to], ifelse(ties$missing, "NA", "1"), sep = "\t"),
        "#end"
    ))
}

# An array of three dimensions is a volume, whose slices stand one under another.
grid_file <- function(x) {
    if (!length(dim(x)) %in% 2:3 || !length(x) || !(is.numeric(x) || is.logical(x)))
        fail("an image must be a matrix of numbers, and a volume an array of three dimensions")
    is_volume <- !is.matrix(x)
    cells <- stream_cells(as.double(if (is_volume) aperm(x, c(1, 3, 2)) else x))
    cells <- matrix(cells, ncol = ncol(x))
    as_bytes(c(
        sprintf("#mrf-stream\t%d\tfields", if (is_volume) 2L else 1L),
        sprintf("#grid\t%d\t%d\tfree\t%d", nrow(cells), ncol(cells), if (is_volume) 6L else 4L),
        if (is_volume) sprintf("#slices\t%d", dim(x)[3]),
        "#columns", "#field", apply(cells, 1, paste, collapse = "\t"), "#end"
    ))
}

lines_of <- function(bytes) {
    connection <- rawConnection(bytes)
    on.exit(close(connection))
    readLines(connection, encoding = "UTF-8")
}

cells_of <- function(lines) strsplit(lines, "\t", fixed = TRUE)

# The cells after a keyword, for each line that starts with it.
keyed <- function(lines, keyword) {
    lapply(cells_of(lines[startsWith(lines, paste0(keyword, "\t"))]),
           function(x) stream_text(x[-1]))
}

read_notes <- function(lines) {
    notes <- keyed(lines, "#note")
    stats::setNames(vapply(notes, `[`, "", 2), vapply(notes, `[`, "", 1))
}

# These hold names. Any other column of numbers is numeric, unless it has codes such as 007.
NAME_COLUMNS <- c("from", "to", "name", "reporter", "variable")

read_column <- function(cells, name) {
    numbers <- suppressWarnings(as.numeric(cells))
    is_code <- grepl("^0[0-9]|[.][0-9]*0$", cells)
    numeric <- all((!is.na(numbers) | cells %in% c("NA", "NaN")) & !is_code)
    if (numeric && !name %in% NAME_COLUMNS) numbers else stream_text(cells)
}

read_table <- function(lines) {
    cells <- cells_of(lines[!startsWith(lines, "#")])
    headings <- stream_text(cells[[1]])
    body <- matrix(as.character(unlist(cells[-1])), nrow = length(headings))
    columns <- lapply(seq_along(headings), function(j) read_column(body[j, ], headings[j]))
    list2DF(stats::setNames(columns, headings))
}

# The count on a line of the header, or 1 where there is no such line.
count_in <- function(lines, keyword) as.integer(c(unlist(keyed(lines, keyword)), 1)[1])

# The tools count cells along the rows, and R down the columns.
by_rows <- function(x) aperm(x, c(2, 1, seq_along(dim(x))[-(1:2)]))

# Slices, and then channels, are further dimensions.
read_grid <- function(rows, layers) {
    cells <- unlist(cells_of(rows))
    values <- as.numeric(replace(cells, cells == "NA", NA))
    size <- c(length(values) / length(rows), length(rows) / prod(layers), layers[layers > 1])
    by_rows(array(values, size))
}

# The cells of the #values lines that follow a keyword's line.
values_after <- function(lines, keyword) {
    first <- match(TRUE, startsWith(lines, paste0(keyword, "\t")))
    if (is.na(first)) return(NULL)
    after <- lines[-seq_len(first)]
    unlist(keyed(after[cumsum(!startsWith(after, "#values\t")) == 0], "#values"))
}

# Grids that came from a table, as tables: each site's name, its coordinates and its values.
as_site_tables <- function(grids, lines) {
    pixels <- as.integer(values_after(lines, "#sites"))
    axes <- unlist(keyed(lines, "#axes"))
    places <- matrix(as.numeric(values_after(lines, "#axes")), length(pixels), byrow = TRUE)
    sites <- stats::setNames(as.data.frame(places), axes)
    key <- unlist(keyed(lines, "#key"))
    if (length(key))
        sites <- cbind(stats::setNames(data.frame(values_after(lines, "#key")), key), sites)
    channels <- values_after(lines, "#channels") %or% "value"
    lapply(grids, function(grid) {
        by_pixel <- matrix(by_rows(grid), ncol = length(channels), dimnames = list(NULL, channels))
        cbind(sites, by_pixel[pixels, , drop = FALSE])
    })
}

# A list of arrays for images and volumes, and otherwise of tables.
read_fields <- function(lines) {
    starts <- lines == "#field" | startsWith(lines, "#field\t")
    rows <- !startsWith(lines, "#")
    field <- factor(cumsum(starts)[rows], seq_len(sum(starts)))
    if (length(keyed(lines, "#network"))) {
        table <- read_table(lines)
        table$field <- NULL
        return(unname(lapply(split(table, field[-1]), `rownames<-`, NULL)))
    }
    layers <- c(count_in(lines, "#slices"), count_in(lines, "#channels"))
    grids <- unname(lapply(split(lines[rows], field), read_grid, layers))
    if (length(keyed(lines, "#sites"))) as_site_tables(grids, lines) else grids
}

holds_fields <- function(lines) grepl("^#mrf-stream\t.*\tfields$", lines[1])
