test("a call to bergm() gives the rows of the command line", {
    decay <- 0.5
    said <- NULL
    fit <- withCallingHandlers(
        quick(net ~ edges + nodematch("office") + gwesp(decay, fixed = TRUE), c(-2, 0.5, 0),
              diag(c(4, 9, 1)), 50, main.iters = 3000, aux.iters = 500, gamma = 1.2, nchains = 6),
        message = function(message) {
            said <<- conditionMessage(message)
            invokeRestart("muffleMessage")
        }
    )
    stopifnot(grepl("ignores burn.in, main.iters, aux.iters, nchains, gamma", said))
    same(rows_of(fit), command_rows(
        csv(ties), "--nodes", csv(people), "--model=edges + nodematch(office) + gwesp(0.5)",
        "--prior=edges=normal(-2,2)", "--prior=nodematch.office=normal(0.5,3)",
        "--prior=gwesp=normal(0,1)"
    ))
    same(dim(fit$Theta), c(40L, 3L))
})

test("offsets and constraints are as in ergm, and a prior may have a place for an offset", {
    most <- 4
    wanted <- command_rows(csv(ties), "--nodes", csv(people),
                           "--model=offset(edges) + nodematch(office)",
                           "--offset-coef=-2", "--constraints=bd(maxout=4)", "--prior=normal(1,10)")
    for (mean in list(c(NA, 1), 1))
        same(rows_of(quick(net ~ offset(edges) + nodematch("office"), prior.mean = mean,
                           offset.coef = -2, constraints = ~ bd(maxout = most))), wanted)
})

test("a prior's places are the parameters, under a curve and a noise too", {
    problem <- mrf:::pose_problem(net ~ edges + gwesp + nodefactor("office"), list(noise = "flip"),
                                  "exchange")
    same(mrf:::term_parameters(problem),
         c("edges", "gwesp", "gwesp.decay", "nodefactor.office.Leeds", "nodefactor.office.York"))
})

test("a prior that cannot be honoured is refused", {
    model <- net ~ edges + nodematch("office")
    refused(mrf(model, prior.sigma = matrix(c(2, 1, 1, 2), 2)), "must be a diagonal matrix")
    refused(mrf(model, prior.sigma = c(2, 2)), "must be a diagonal matrix")
    refused(mrf(model, prior.sigma = diag(c(1, 0))), "above 0")
    refused(mrf(model, prior.mean = 1:3), "2 parameters: edges, nodematch.office")
})

test("set.seed() repeats a call that has no seed", {
    seeded <- function(seed) {
        set.seed(seed)
        fit <- quick(net ~ edges, seed = NULL)
        list(fit$draws, simulate(fit, 5, stats = TRUE))
    }
    same(seeded(1), seeded(1))
    stopifnot(!identical(seeded(1)[[1]], seeded(2)[[1]]))
})

test("a call with a seed leaves R's random numbers alone", {
    set.seed(1)
    before <- .Random.seed
    quick(net ~ edges)
    same(.Random.seed, before)
})

test("no option is taken for the beginning of one of Bergm's arguments", {
    formals <- names(formals(mrf))
    partial <- formals[seq_len(match("...", formals) - 1)]
    options <- unlist(lapply(eval(formals(mrf)$tool), function(tool) names(mrf:::options_of(tool))))
    stopifnot("max-time" %in% options)
    same(Filter(function(name) any(startsWith(partial, name)), setdiff(options, formals)),
         character())
})
