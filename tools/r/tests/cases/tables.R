sites <- data.frame(plot = sprintf("%03d", 80:1), x = 5 * c(col(image)), y = 5 * c(row(image)),
                    present = replace(c(image), 7, NA), wet = round(sin(1:80), 2))[-3, ]

test("a table of sites gives the command's rows, and tables in its own order", {
    fit <- quick(sites ~ ising + sitecov(wet), coordinates = c("x", "y"), values = "present")
    same(rows_of(fit), command_rows(csv(sites), "--values=present", "--model=ising + sitecov(wet)"))
    map <- label_map(fit)
    made <- simulate(fit)
    for (table in list(map, made)) same(as.list(table[1:3]), as.list(sites[1:3]))
    same(map$label[-6] > 0, sites$present[-6] > 0)
    same(which(is.na(made$value)), 6L)
})

test("channels are read back beside their sites", {
    lines <- tool_lines("convert", csv(sites[-6, ]), "--values=present,wet")
    stopifnot(all.equal(as.list(mrf:::read_fields(lines)[[1]]), as.list(sites[-6, ])))
})

test("a table of reports gives the command's rows, and a row for each reporter", {
    reports <- data.frame(reporter = rep(c("#1", "007", "a\tb"), c(15, 12, 9)),
                          ties[c(1:15, 1:12, 7:15), ])
    fit <- quick(reports ~ edges, prior.mean = -1, noise = "reporters", scope = "all",
                 nodes = people)
    same(rows_of(fit), command_rows(csv(reports), "--nodes", csv(people), "--model=edges",
                                    "--noise=reporters", "--scope=all", "--prior=normal(-1,10)"))
    same(sort(suppressWarnings(summary(fit, reporters = TRUE))$reporter),
         sort(unique(reports$reporter)))
    stopifnot(!any(grepl("false_positive.007 ", head(capture.output(fit), 10), fixed = TRUE)))
    same(names(simulate(fit))[1:3], names(reports))
})

test("the networks in a list are reporters, by its names", {
    fit <- quick(list("-Ann B" = net, "it's" = adjacency) ~ edges, noise = "reporters")
    made <- do.call(rbind, simulate(fit, 5, seed = 1))
    same(sort(unique(made$reporter)), sort(c("-Ann B", "it's")))
})

test("counts come as a table or as a matrix", {
    counts <- data.frame(ties, count = 3:17)
    seen <- replace(arcs, ends, counts$count)
    wanted <- command_rows(csv(counts), "--nodes", csv(people), "--model=edges", "--noise=poisson")
    for (y in list(counts, seen + t(seen)))
        same(rows_of(quick(y ~ edges, noise = "poisson", nodes = people)), wanted)
})

test("the options that read the data are not applied to its simulations", {
    compared <- function(...) goodness_of_fit(quick(...), 50, seed = 1)
    same(compared(255 * image ~ ising, threshold = 128), compared(image ~ ising))
    turned <- data.frame(b = ties$to, a = ties$from)
    same(compared(turned ~ edges, ends = c("a", "b")), compared(ties ~ edges))
})
