# Values as text, and the cells of streams and of CSV.

fail <- function(...) stop(..., call. = FALSE)

warn <- function(...) warning(..., call. = FALSE)

`%or%` <- function(value, otherwise) if (is.null(value)) otherwise else value

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

as_utf8 <- function(text) {
    # In the C locale R takes text for ASCII, and would write other bytes as <c3>.
    unmarked <- Encoding(text) == "unknown" & validUTF8(text)
    Encoding(text[unmarked]) <- "UTF-8"
    enc2utf8(text)
}

# The digits that read back as the same number, whatever OutDec and scipen are.
number_text <- function(x) {
    text <- sprintf("%.15g", x)
    finite <- which(is.finite(x))
    inexact <- finite[as.numeric(text[finite]) != x[finite]]
    text[inexact] <- sprintf("%.17g", x[inexact])
    text[is.na(x)] <- NA
    text
}

as_text <- function(x) {
    is_double <- is.numeric(x) && !inherits(x, "integer64")
    if (is_double) number_text(as.double(x)) else as_utf8(as.character(x))
}

or_na <- function(cells, values) replace(cells, is.na(values), "NA")

in_quotes <- function(text) sprintf('"%s"', gsub('"', '""', text, fixed = TRUE))

ESCAPES <- c("\\" = "\\\\", "\t" = "\\t", "\n" = "\\n", "\r" = "\\r")

stream_cells <- function(x) {
    text <- as_text(x)
    if (is.numeric(x)) return(or_na(text, x))
    for (plain in names(ESCAPES)) text <- gsub(plain, ESCAPES[[plain]], text, fixed = TRUE)
    or_na(in_quotes(text), x)
}

unescape <- function(escapes) {
    plain <- names(ESCAPES)[match(escapes, ESCAPES)]
    coded <- is.na(plain)
    plain[coded] <- intToUtf8(strtoi(substring(escapes[coded], 3), 16), multiple = TRUE)
    plain
}

stream_text <- function(cells) {
    cells[cells == "NA"] <- NA
    quoted <- which(startsWith(cells, '"'))
    inside <- substr(cells[quoted], 2, nchar(cells[quoted]) - 1)
    cells[quoted] <- gsub('""', '"', inside, fixed = TRUE)
    escaped <- grep("\\", cells, fixed = TRUE)
    found <- gregexpr("\\\\([tnr\\\\]|x[0-9a-f]{2})", cells[escaped])
    regmatches(cells[escaped], found) <- lapply(regmatches(cells[escaped], found), unescape)
    cells
}

csv_cells <- function(x) {
    text <- as_text(x)
    if (is.numeric(x) || is.logical(x)) return(or_na(text, x))
    changed <- grep("^[ \t\n]|[ \t\n]$|\r", text, value = TRUE)
    if (length(changed))
        warn("text in a table loses the blanks around it, and its carriage returns, as in ",
             encodeString(changed[1], quote = '"'), "; a network object keeps them")
    # The tools take one apostrophe from before what a spreadsheet would run.
    guarded <- grepl("^'+[-=+@]", text) & is.na(suppressWarnings(as.numeric(sub("^'+", "", text))))
    text[guarded] <- paste0("'", text[guarded])
    or_na(in_quotes(text), x)
}

as_bytes <- function(lines) charToRaw(paste0(lines, "\n", collapse = ""))

rows_of <- function(columns, separator) do.call(paste, c(unname(columns), sep = separator))

csv_file <- function(table) {
    plain <- vapply(table, function(column) is.atomic(column) && NCOL(column) == 1, NA)
    if (!all(plain))
        fail("the column '", names(table)[!plain][1], "' holds a list or a matrix; give each ",
             "value a column of its own")
    heading <- paste(csv_cells(names(table)), collapse = ",")
    as_bytes(c(heading, rows_of(lapply(table, csv_cells), ",")))
}

tsv_file <- function(table) {
    heading <- paste(stream_cells(names(table)), collapse = "\t")
    as_bytes(c(heading, rows_of(lapply(table, stream_cells), "\t")))
}
