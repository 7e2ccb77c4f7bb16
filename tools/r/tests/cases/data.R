test("every form of a network gives the same rows", {
    wanted <- command_rows(csv(ties), "--nodes", csv(people), "--model=edges + nodecov(age)")
    graph <- igraph::graph_from_data_frame(ties, FALSE, people)
    for (y in list(net, graph)) same(rows_of(quick(y ~ edges + nodecov("age"))), wanted)
    for (y in list(adjacency, as.data.frame(adjacency), adjacency == 1, adjacency[, 12:1], ties,
                   as.matrix(ties), igraph::as_adjacency_matrix(graph), csv(ties)))
        same(rows_of(quick(y ~ edges + nodecov("age"), nodes = people)), wanted)
})

test("direction and isolates are kept", {
    wanted <- c(edges = 15, mutual = 0, odegree3 = 1, isolates = 1)
    for (y in list(as_network(arcs, TRUE), igraph::graph_from_adjacency_matrix(arcs), arcs))
        same(statistics(y ~ edges + mutual + odegree(3) + isolates), wanted)
    same(statistics(ties ~ edges + mutual + odegree(3) + isolates, directed = TRUE,
                    nodes = people), wanted)
    same(statistics(adjacency ~ mutual, directed = TRUE), c(mutual = 15))
    refused(mrf(arcs ~ edges, directed = FALSE), "not symmetric")
})

test("two modes are kept, wherever igraph has their nodes", {
    events <- matrix(c(1, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0), 4,
                     dimnames = list(letters[1:4], LETTERS[1:3]))
    graph <- igraph::make_bipartite_graph(1:7 > 4, c(1, 5, 2, 5, 1, 6, 3, 6))
    graph <- igraph::set_vertex_attr(graph, "name", value = unlist(dimnames(events)))
    mixed <- igraph::permute(graph, c(2, 4, 6, 7, 1, 3, 5))
    weights <- matrix(1:12, 4)
    for (y in list(events, unname(events),
                   network::network(events, bipartite = 4, directed = FALSE), mixed))
        same(statistics(y ~ b1degree(0:2) + b2degree(0) + edgecov(weights)),
             c(b1degree0 = 1, b1degree1 = 2, b1degree2 = 1, b2degree0 = 1,
               edgecov.weights = sum(events * weights)))
    made <- simulate(quick(mixed ~ edges), 5, seed = 1)
    sides <- do.call(rbind, lapply(made, igraph::as_edgelist))
    stopifnot(nrow(sides) > 0, rowSums(matrix(sides %in% letters, ncol = 2)) == 1)
})

test("missing ties are kept", {
    gappy <- adjacency
    gappy[1, 3] <- gappy[3, 1] <- gappy[2, 12] <- gappy[12, 2] <- NA
    unseen <- data.frame(from = c("p1", "p2"), to = c("p3", "p12"))
    wanted <- command_rows(csv(ties), "--nodes", csv(people), "--missing", csv(unseen),
                           "--model=edges")
    graph <- igraph::add_edges(igraph::graph_from_data_frame(ties, FALSE, people), c(1, 3, 2, 12),
                               na = TRUE)
    for (y in list(gappy, as_network(gappy), graph)) same(rows_of(quick(y ~ edges)), wanted)
    same(rows_of(quick(net ~ edges, missing = unseen)), wanted)
    same(is.na(simulate(quick(gappy ~ edges))), is.na(gappy))
    same(is.na(network::as.matrix.network(simulate(quick(as_network(gappy) ~ edges)))),
         is.na(gappy))
})

test("a matrix of values is read whole, with no row or column taken for names", {
    for (y in list(adjacency * km, unname(adjacency * km)))
        same(statistics(y ~ edges, threshold = 1), c(edges = sum(arcs * km >= 1) + 0))
    visits <- matrix(c(0, 2, 3, 0, 1, 1, 0, 0, 2, 2, 0, 0), 4)
    same(statistics(visits ~ edges, bipartite = TRUE, threshold = 1), c(edges = 6))
    refused(mrf(visits ~ edges), "bipartite = TRUE")
})

test("loops and repeated ties are counted aloud", {
    graph <- igraph::make_graph(c(1, 2, 2, 1, 3, 3, 2, 3), directed = FALSE)
    same(warned(statistics(graph ~ edges), "self-loops, left out: 1"), c(edges = 2))
    warned(statistics(graph ~ edges), "count once: 1")
})

odd <- c("a\tb", "say \"hi\", it's", "two\nlines", "NA", "-x", "#y", "Zo\u00eb \u4e2d", "007", "7",
         "back\\n\\", "'=1+1", "$(touch x)")

test("names reach the tools as text, and come back", {
    named <- adjacency
    dimnames(named) <- list(odd, odd)
    listed <- data.frame(from = odd[ends[, 1]], to = odd[ends[, 2]])
    for (y in list(named, as_network(named), listed)) {
        fit <- quick(y ~ edges, absent = odd[c(2, 12)], nodes = if (is.data.frame(y)) odd)
        found <- tie_probabilities(fit)
        same(sort(unique(c(found$from, found$to))), sort(odd))
        stopifnot(nrow(merge(found[found$probability == 1, ], listed)) == 12)
    }
    dimnames(named) <- rep(list(c(" a", "a ", "", "b\r\n", odd[-(1:4)])), 2)
    same(dimnames(simulate(quick(named ~ edges))), dimnames(named))
    warned(statistics(data.frame(from = "a ", to = "b") ~ edges), "loses the blanks")
})

test("so do attributes, levels and paths, in any locale", {
    y <- network::set.vertex.attribute(network::network.copy(net), odd[2], odd)
    folder <- file.path(tempfile(), "- a\n'b\" #$x")
    dir.create(folder, recursive = TRUE)
    file.copy(csv(ties), file.path(folder, "--help"))
    before <- Sys.getlocale("LC_CTYPE")
    tryCatch(for (locale in c(before, "C")) {
        Sys.setlocale("LC_CTYPE", locale)
        same(statistics(y ~ nodefactor(odd[2], levels = odd)),
             stats::setNames(unname(rowSums(adjacency)),
                             paste("nodefactor", odd[2], odd, sep = ".")))
        fit <- quick(file.path(folder, "--help") ~ edges, output = file.path(folder, "-o"))
        same(rows_in(readLines(file.path(folder, "-o"))), rows_of(fit))
    }, finally = Sys.setlocale("LC_CTYPE", before))
})

test("an image is a matrix, with its options", {
    path <- tempfile()
    write.table(image, path, row.names = FALSE, col.names = FALSE)
    same(rows_of(quick(image ~ ising, neighbours = 8, boundary = "periodic")),
         command_rows(path, "--neighbours=8", "--boundary=periodic"))
    same(statistics(image == 1 ~ field, mask = col(image) > 5),
         c(field = sum(2 * image[, 6:10] - 1)))
})

test("a volume is an array", {
    volume <- array(as.numeric(seq_len(24) %% 5 < 2), c(2, 3, 4))
    agree <- sum(volume[1, , ] == volume[2, , ], volume[, -1, ] == volume[, -3, ],
                 volume[, , -1] == volume[, , -4])
    same(statistics(volume ~ potts(2)), c(coupling = agree + 0))
    same(label_map(quick(volume ~ ising, latent = TRUE)) > 0, volume > 0)
})

test("a list holds several reports", {
    fewer <- ties[-(1:3), ]
    same(rows_of(quick(list(ties, fewer, ties) ~ edges, noise = "flip", nodes = people)),
         command_rows(csv(ties), csv(fewer), csv(ties), "--nodes", csv(people), "--noise=flip",
                      "--model=edges"))
})
