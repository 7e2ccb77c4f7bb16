# Finds a tool, and runs it in a folder of its own, with no shell.

FITTING_TOOLS <- c("exchange", "pmcmc", "abcsmc", "exact")

tool_path <- function(tool) {
    program <- paste0("mrf-", tool)
    folder <- getOption("mrf.bin")
    path <- file.path(folder %or% strsplit(Sys.getenv("PATH"), ":", fixed = TRUE)[[1]], program)
    path <- path[file.access(path, 1) == 0]
    if (!length(path))
        fail(program, " is not ", if (is.null(folder)) "on the PATH" else paste("in", folder),
             "; install the mrf tools, and name their folder with options(mrf.bin = )")
    file.path(normalizePath(dirname(path[1])), program)
}

# processx names each process by R's random numbers, which are the user's.
keeping_random_state <- function(call) {
    home <- globalenv()
    before <- home$.Random.seed
    on.exit(if (is.null(before)) suppressWarnings(rm(".Random.seed", envir = home))
            else home$.Random.seed <- before)
    call
}

known_options <- new.env()

# What each option of a tool takes, by its name, as --help says: "" for a flag.
options_of <- function(tool) {
    path <- tool_path(tool)
    key <- paste(path, as.numeric(file.mtime(path)))
    if (is.null(known_options[[key]])) {
        help <- keeping_random_state(processx::run(path, "--help"))$stdout
        help <- strsplit(help, "\n", fixed = TRUE)[[1]]
        parts <- regmatches(help, regexec("^  (-., )?--([a-z-]+)( ([^ ]+))?", help))
        parts <- do.call(rbind, parts)
        known_options[[key]] <- stats::setNames(parts[, 5], parts[, 3])
    }
    known_options[[key]]
}

read_bytes <- function(path) readBin(path, "raw", file.size(path))

# A job is arguments for a tool, and the files that they name, as bytes.
join_jobs <- function(...) {
    jobs <- list(...)
    list(arguments = unlist(lapply(jobs, `[[`, "arguments")),
         files = do.call(c, lapply(jobs, `[[`, "files")))
}

job <- function(arguments = NULL, files = list()) list(arguments = arguments, files = files)

# So that R hands on the bytes as they are, in any locale.
unmarked <- function(text) `Encoding<-`(text, "unknown")

write_files <- function(folder, files) {
    for (name in names(files)) {
        path <- paste0(folder, "/", unmarked(name))
        dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
        writeBin(files[[name]], path)
    }
}

# SIGTERM comes first, so that a checkpoint is saved.
end_process <- function(process) {
    on.exit(process$kill())
    if (process$is_alive() && process$signal(15L)) process$wait(10000)
}

# The tools draw a bar as a carriage return, its text, and a code that clears the line.
BAR <- "\r([^\r\n\033]*)\033\\[K"

show_bar <- function(text) message("\r", formatC(text, width = -79), "\r", appendLF = FALSE)

# All that the process says, but for its bars. A terminal ends in a failed read.
listen <- function(process, progress) {
    said <- ""
    showing <- FALSE
    on.exit(if (showing) show_bar(""))
    while (process$is_incomplete_output()) {
        process$poll_io(200)
        more <- tryCatch(process$read_output(), error = function(error) NULL)
        if (is.null(more)) break
        said <- paste0(said, more)
        bars <- if (progress) regmatches(said, gregexpr(BAR, said))[[1]]
        if (length(bars)) show_bar(sub(BAR, "\\1", bars[length(bars)]))
        showing <- showing || length(bars) > 0
        said <- gsub(BAR, "", said)
    }
    process$wait()
    gsub("\r\n", "\n", said, fixed = TRUE)
}

respell <- function(text, name, takes) {
    flag <- sprintf("--%s(?![a-z-])", name)
    spelt <- chartr("-", "_", name)
    swap <- function(text, from, to) gsub(from, to, text, perl = TRUE)
    if (!nzchar(takes)) return(swap(text, flag, paste(spelt, "= TRUE")))
    for (word in grep("^[a-z-]+$", strsplit(takes, "|", fixed = TRUE)[[1]], value = TRUE))
        text <- swap(text, sprintf("%s %s\\b", flag, word), sprintf('%s = "%s"', spelt, word))
    text <- swap(text, paste(flag, "(?=[A-Z0-9'])"), paste(spelt, "= "))
    swap(text, flag, sprintf("`%s`", spelt))
}

# A message names --max-time where the user writes max_time.
in_r_terms <- function(text, tool) {
    text <- gsub("(mrf-sim's )?--count\\b", "`nsim`", text)
    takes <- unlist(lapply(c(tool, FITTING_TOOLS), options_of))
    for (name in intersect(names(takes), unlist(strsplit(text, "--|[^a-z-]"))))
        text <- respell(text, name, takes[[name]])
    text
}

new_condition <- function(text, kind) {
    structure(list(message = text, call = NULL), class = c(paste0("mrf_", kind), kind, "condition"))
}

# Signals a tool's warnings and its error, and returns the warnings. Status 3 is a failed check.
pass_on <- function(said, status, tool) {
    prefix <- sprintf("\nmrf-%s: ", tool)
    messages <- strsplit(paste0("\n", sub("\n$", "", said)), prefix, fixed = TRUE)[[1]]
    messages <- messages[nzchar(trimws(messages))]
    if (length(messages)) messages <- in_r_terms(messages, tool)
    failed <- !status %in% c(0, 3)
    is_warning <- !failed | startsWith(messages, "warning: ")
    warnings <- sub("^warning: ", "", messages[is_warning])
    for (text in warnings) warning(new_condition(text, "warning"))
    if (!failed) return(warnings)
    text <- messages[!is_warning]
    if (status < 0) text <- c(text, sprintf("mrf-%s was ended by signal %d", tool, -status))
    if (!length(text)) text <- sprintf("mrf-%s exited with %d", tool, status)
    stop(new_condition(paste(text, collapse = "\n"), "error"))
}

# Returns the warnings, the exit status, and the bytes of those `results` that are in the folder.
run_tool <- function(tool, ..., results = "result", progress = FALSE) {
    work <- join_jobs(..., job(paste0("--output=", results[1])))
    path <- tool_path(tool)
    folder <- tempfile("mrf", tempdir(check = TRUE))
    dir.create(folder)
    on.exit(unlink(folder, recursive = TRUE, expand = FALSE))
    write_files(folder, work$files)
    # A tool shows its progress to a terminal, and ends with it even if R is killed.
    process <- keeping_random_state(processx::process$new(
        path, unmarked(work$arguments), wd = folder, encoding = "UTF-8", pty = TRUE
    ))
    on.exit(end_process(process), add = TRUE, after = FALSE)
    said <- listen(process, progress)
    warnings <- pass_on(said, process$get_exit_status(), tool)
    kept <- results[!startsWith(results, "/")]
    list(files = lapply(file.path(folder, kept), read_bytes), warnings = warnings,
         status = process$get_exit_status())
}

result_lines <- function(tool, ...) lines_of(run_tool(tool, ...)$files[[1]])
