# Pictures are mrf-plot's. Without a file, one is shown on R's device.

draw <- function(file, ...) {
    if (!is.null(file)) {
        if (!isTRUE(grepl("\\.(png|svg|pdf)$", file, ignore.case = TRUE)))
            fail("file needs a name that ends in .png, .svg or .pdf")
        run_tool("plot", ..., results = whole_path(file, "file"))
        return(invisible(file))
    }
    run <- run_tool("plot", ..., results = "picture.png")
    picture <- png::readPNG(run$files[[1]], native = TRUE)
    before <- graphics::par(mar = c(0, 0, 0, 0))
    on.exit(graphics::par(before))
    graphics::plot.new()
    graphics::plot.window(c(0, ncol(picture)), c(0, nrow(picture)), xaxs = "i", yaxs = "i", asp = 1)
    graphics::rasterImage(picture, 0, 0, ncol(picture), nrow(picture))
    invisible()
}

plot.mrf_fit <- function(x, what = c("draws", "data", "hidden"), file = NULL, ...) {
    input <- switch(match.arg(what),
        draws = stream_job(x, "draws"),
        data = join_jobs(job(x$problem$paths), reading_job(x$problem), kind_job(x$problem)),
        hidden = hidden_job(x)
    )
    options <- options_job("plot", without_display_arguments(list(...)))
    without_repeats(x, draw(file, input, options))
}

kind_job <- function(problem) option("as", if (problem$is_grid) "grid" else "network")

plot.mrf_goodness <- function(x, file = NULL, ...) {
    draw(file, job("fit", list(fit = tsv_file(x))), options_job("plot", list(...)))
}
