test("arguments are evaluated in the formula's environment", {
    make <- function(k, settings) net ~ degree(k + 1) +
        nodematch(settings$by, diff = length(k) > 1, levels = -1)
    k <- 9
    same(statistics(make(1:2, list(by = "office"))),
         c(degree2 = 3, degree3 = 8, nodematch.office.Leeds = 3, nodematch.office.York = 5))
    refused(mrf(net ~ degree(unknown + 1)), "unknown \\+ 1 cannot be evaluated")
})

test("a bare word that R does not know is an attribute", {
    same(statistics(net ~ nodecov(age)), c(nodecov.age = sum(rowSums(adjacency) * people$age)))
})

test("a formula on attributes sees them first, and then R's variables", {
    age <- 0
    limits <- list(old = 40)
    same(statistics(net ~ nodecov(~ age - limits$old) + nodefactor(~ age > 50)),
         c("nodecov.age-limits$old" = sum(rowSums(adjacency) * (people$age - 40)),
           "nodefactor.age>50.TRUE" = sum(adjacency[people$age > 50, ])))
})

test("a vector with a value for each node follows its nodes", {
    graph <- igraph::make_bipartite_graph(c(TRUE, FALSE, TRUE, FALSE), c(1, 2, 1, 4))
    x <- c(1, 10, 100, 1000)
    same(statistics(graph ~ nodecov(~ x)), c(nodecov.x = 1012))
    refused(mrf(ties ~ nodecov(~ x)), "nodes have no order")
})

test("levels are chosen by the tools", {
    least <- 55
    same(names(statistics(net ~ nodefactor("age", levels = ~ . > least) +
                          nodefactor("office", levels = -LARGEST(2)))),
         c("nodefactor.age.58", "nodefactor.age.61", "nodefactor.office.Hull"))
})

test("terms inside operators stay terms, and their arguments are evaluated", {
    by <- "office"
    edges <- stop
    inner <- ~ edges + degree(2 - 2)
    same(unname(statistics(net ~ F(inner, ~ nodematch(by) == 1) + nodematch(by):nodecov("age"))),
         c(13, 1, sum(adjacency * outer(people$office, people$office, "==") * people$age)))
})

test("edgecov takes a matrix, a network, a network's attribute or a table", {
    total <- sum(arcs * km)
    y <- network::set.network.attribute(network::network.copy(net), "far", km)
    valued <- network::network(km, directed = FALSE, ignore.eval = FALSE, names.eval = "length")
    graph <- igraph::graph_from_adjacency_matrix(km, "undirected", weighted = TRUE)
    dyads <- data.frame(ties, distance = km[ends])
    stopifnot(all.equal(
        statistics(y ~ edgecov(km) + edgecov("far") + edgecov(valued, "length") +
                   edgecov(graph, "weight") +
                       edgecov(net) + edgecov(dyads, "distance") + edgecov(2 * km)),
        c(edgecov.km = total, edgecov.far = total, edgecov.length = total, edgecov.weight = total,
          edgecov.net = 15, edgecov.distance = total, "edgecov.2 * km" = 2 * total)
    ))
    dimnames(km) <- dimnames(arcs)
    stopifnot(all.equal(statistics(ties ~ edgecov(km), nodes = people)[[1]], total))
    refused(mrf(net ~ edgecov(km[-1, ])), "11 x 12")
})

test("a covariate goes by position, unless its names say otherwise", {
    sent <- matrix(1:144, 12, dimnames = dimnames(arcs))
    same(statistics(arcs ~ edgecov(sent)), c(edgecov.sent = sum(arcs * sent)))
    turned <- sent[12:1, 12:1]
    same(warned(statistics(arcs ~ edgecov(turned)), "matched by their names"),
         c(edgecov.turned = sum(arcs * sent)))
})
