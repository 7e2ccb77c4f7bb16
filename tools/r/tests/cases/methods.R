fit <- mrf(net ~ edges + nodematch("office"), ess = 500, seed = 1, evidence = TRUE)

test("summary, coef and print give the tool's figures", {
    path <- tempfile()
    writeBin(fit$streams$draws, path)
    wanted <- read.delim(text = tool_lines("summarize", path), comment.char = "#")
    stopifnot(all.equal(as.data.frame(summary(fit)), wanted, check.attributes = FALSE),
              attr(summary(fit), "trusted"))
    same(coef(fit), c(edges = wanted$mean[1], nodematch.office = wanted$mean[2]))
    same(summary(fit, variables = "accepted__")$variable, "accepted__")
    stopifnot(any(grepl("nodematch.office", capture.output(fit))),
              any(grepl("Log evidence", capture.output(fit))))
})

test("a fit that fails its check warns, and says so when it is printed", {
    short <- warned(mrf(net ~ edges, draws = 10), "effective sample size")
    stopifnot(any(grepl("should not be trusted", capture.output(short))))
})

test("posterior reads the chains", {
    draws <- posterior::as_draws(fit)
    same(posterior::variables(draws), names(coef(fit)))
    same(posterior::nchains(draws), 4L)
    stopifnot(all.equal(as.numeric(posterior::summarise_draws(draws)$rhat), summary(fit)$rhat))
})

test("simulations are like the data, and leave it alone", {
    made <- simulate(fit, 3, seed = 2)
    same(vapply(made, function(y) network::network.edgecount(y) + 0, 0),
         simulate(fit, 3, 2, stats = TRUE)$edges)
    same(statistics(made[[3]] ~ nodematch("office"))[[1]],
         simulate(fit, 3, 2, stats = TRUE)$nodematch.office[3])
    same(network::as.matrix.network(net), adjacency)
})

test("goodness of fit is that of the tools", {
    table <- goodness_of_fit(fit, 50, seed = 3, model = ~ triangle)
    same(suppressMessages(goodness_of_fit(fit, sample.size = 50, n.deg = 9, seed = 3,
                                          model = ~ triangle)), table)
    same(table$observed[table$measure == "degree" & table$value == 3], 8)
    same(table$mean[table$value == "triangle"],
         mean(vapply(simulate(fit, 50, 3), function(y) statistics(y ~ triangle), 0)))
})

test("a saved fit needs none of its files", {
    files <- c(csv(ties), csv(people), tempfile())
    saveRDS(quick(files[1] ~ edges + nodematch("office"), nodes = files[2], absent = "p1"),
            files[3])
    unlink(files[1:2])
    again <- readRDS(files[3])
    stopifnot(anyNA(simulate(again)$tie), nrow(goodness_of_fit(again, 50)) > 5)
})

test("pictures go to a file or to the device", {
    path <- tempfile(fileext = ".svg")
    holds <- function(text) any(grepl(text, readLines(path), fixed = TRUE))
    plot(fit, file = path, title = "--a 'title'")
    stopifnot(holds("nodematch.office"), holds("--a 'title'"))
    plot(fit, "data", path, colour_by = "office")
    stopifnot(holds("Leeds"))
    plot(goodness_of_fit(fit, 20), path)
    stopifnot(holds("geodesic distance"))
    grDevices::pdf(path)
    plot(fit)
    grDevices::dev.off()
    stopifnot(any(grepl("/Subtype /Image", readLines(path, warn = FALSE), useBytes = TRUE)))
})

test("a noisy image has a map of labels", {
    noisy <- quick(image ~ ising, noise = "flip",
                   prior = c(coupling = "fixed(0.8)", fidelity = "uniform(0.5,1.5)"))
    stopifnot(mean((label_map(noisy) > 0) == (col(image) > 5)) > mean(image == (col(image) > 5)))
    maps <- label_map(noisy, "all")
    stopifnot(all.equal(maps[[1]] + maps[[2]], 1 + 0 * image))
    same(dim(simulate(noisy)), dim(image))
    refused(tie_probabilities(noisy), "use label_map")
})

test("a network with nothing hidden has predicted ties", {
    refused(tie_probabilities(fit), "give nsim")
    stopifnot(all.equal(sum(tie_probabilities(fit, 40, 1)$probability),
                        mean(simulate(fit, 40, 1, stats = TRUE)$edges)))
})

test("the other tools fit too", {
    exact <- mrf(image ~ ising, tool = "exact")
    sampled <- mrf(image ~ ising, ess = 1000, seed = 1)
    stopifnot(abs(coef(exact) - coef(sampled)) < 4 * summary(sampled)$mcse_mean)
    stopifnot(!is.null(stats::weights(posterior::as_draws(exact))))
})
