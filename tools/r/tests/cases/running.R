test("errors are R's, in R's spelling", {
    error <- tryCatch(mrf(net ~ edges + mutual), mrf_error = conditionMessage)
    same(error, "mutual needs a directed network; add directed = TRUE")
    refused(mrf(net ~ edges, max_tim = 3), "no argument max_tim here; try max_time")
    refused(mrf(net ~ edges, ess = NA), "ess needs a value")
    refused(mrf(~ edges), "data on its left")
    refused(mrf("no-such-file" ~ edges), "there is no file")
    refused(mrf(net ~ edges, output = "no/such/folder"), "there is no folder")
})

test("numbers are written whole, whatever R's options", {
    before <- options(OutDec = ",", scipen = -5)
    fit <- tryCatch(quick(net ~ edges + offset(nodecov("age")), offset.coef = 1 / 300, seed = 1e9),
                    finally = options(before))
    same(fit$notes[["seed"]], "1000000000")
    same(fit$draws[["offset(nodecov.age)"]][1], 1 / 300)
})

test("the tools are found by an option", {
    before <- Sys.getenv("PATH")
    folder <- dirname(Sys.which("mrf-exchange"))
    Sys.setenv(PATH = tempdir())
    tryCatch({
        refused(mrf(net ~ edges), "not on the PATH")
        options(mrf.bin = folder)
        same(nrow(quick(net ~ edges)$draws), 40L)
    }, finally = {
        Sys.setenv(PATH = before)
        options(mrf.bin = NULL)
    })
})

test("the package has the tools' version", {
    same(tool_lines("exchange", "--version"), paste("mrf-exchange", packageVersion("mrf")))
})

test("progress is shown, and changes no message", {
    bars <- character()
    withCallingHandlers(
        warned(mrf(net ~ edges + gwesp(0.5), draws = 1e9, max_time = 1, method = "exchange",
                   progress = TRUE), "time"),
        message = function(message) {
            bars <<- c(bars, conditionMessage(message))
            invokeRestart("muffleMessage")
        }
    )
    stopifnot(any(grepl("mrf-exchange: .*%", bars)))
    refused(mrf(net ~ nodecov("a\nb"), progress = TRUE),
            "^the nodes have no attribute 'a.b'; they have[^\r]*$")
})

# Another R, which is in the middle of a fit that would not end, and the tool that it runs.
endless_fit <- function() {
    checkpoint <- tempfile()
    code <- sprintf("
        x <- diag(12)
        tryCatch(mrf::mrf(x ~ ising, draws = 1e9, checkpoint = '%s'),
                 interrupt = function(i) writeLines(c('interrupted', list.files(tempdir()))))
        Sys.sleep(60)", checkpoint)
    writeLines(code, script <- tempfile())
    r <- processx::process$new(file.path(R.home("bin"), "Rscript"), script, stdout = "|",
                               env = c("current", TMPDIR = tempdir()))
    wait_for(file.exists(checkpoint))
    list(r = r, tool = ps::ps_children(r$as_ps_handle())[[1]])
}

wait_for <- function(condition) {
    deadline <- Sys.time() + 60
    while (!eval.parent(substitute(condition))) {
        if (Sys.time() > deadline) stop("waited in vain for ", deparse1(substitute(condition)))
        Sys.sleep(0.05)
    }
}

test("an interrupt ends the tool, and leaves no file", {
    running <- endless_fit()
    same(ps::ps_name(running$tool), "mrf-exchange")
    running$r$interrupt()
    wait_for(length(said <- running$r$read_output_lines()) > 0)
    same(said, "interrupted")
    stopifnot(!ps::ps_is_running(running$tool))
    running$r$kill()
})

test("the tool ends when R is killed", {
    running <- endless_fit()
    running$r$signal(9L)
    wait_for(tryCatch(ps::ps_status(running$tool) == "zombie", no_such_process = function(e) TRUE))
})
