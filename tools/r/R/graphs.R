# One form for the networks of the packages network and igraph, and for matrices of 0 and 1.

need_package <- function(name) {
    if (!requireNamespace(name, quietly = TRUE))
        fail("this needs the package ", name, "; install it")
}

is_graph_object <- function(x) inherits(x, c("network", "igraph"))

usable_names <- function(names, size) {
    names <- as_text(names)
    if (!length(names) || identical(names, as_text(seq_len(size)))) return(NULL)
    if (!anyNA(names) && !anyDuplicated(names)) return(names)
    warn("some nodes share a name or have none, so all go by their numbers")
    NULL
}

simple_ties <- function(ends, missing, directed) {
    from <- if (directed) ends[, 1] else pmin(ends[, 1], ends[, 2])
    to <- if (directed) ends[, 2] else pmax(ends[, 1], ends[, 2])
    ties <- data.frame(from, to, missing)[order(from, to, missing), ]
    loops <- ties$from == ties$to
    repeats <- !loops & duplicated(ties$from * (max(0, to) + 1) + ties$to)
    if (any(loops)) warn("self-loops, left out: ", sum(loops))
    if (any(repeats)) warn("ties that are repeated, and count once: ", sum(repeats))
    ties[!loops & !repeats, ]
}

# `second` marks the nodes of mode 2. They go last, and `origin` is where each node stood.
new_graph <- function(size, ends, missing, directed, names = NULL, attributes = list(),
                      second = logical(size)) {
    if (size == 0) fail("the network has no nodes")
    if (any(second) && directed) fail("a network of two modes has no direction; make it undirected")
    origin <- order(second)
    names <- usable_names(names, size)
    if (is.unsorted(second)) names <- (names %or% as_text(seq_len(size)))[origin]
    list(
        size = size, directed = directed, names = names, origin = origin, covariates = list(),
        first_mode = if (any(second)) sum(!second) else 0L,
        ties = simple_ties(matrix(match(ends, origin), ncol = 2), missing, directed),
        attributes = lapply(Filter(Negate(is.null), lapply(attributes, one_each)), `[`, origin)
    )
}

# An attribute as a vector; or NULL, if a node has several values.
one_each <- function(values) {
    if (!is.list(values)) return(values)
    values[lengths(values) == 0] <- NA
    if (all(lengths(values) == 1 & vapply(values, is.atomic, NA)))
        unlist(lapply(values, function(x) if (is.factor(x)) as.character(x) else x))
}

graph_of_network <- function(x) {
    need_package("network")
    if (network::is.hyper(x)) fail("the network is a hypergraph; give each tie two ends")
    size <- network::network.size(x)
    edges <- Filter(Negate(is.null), x$mel)
    ends <- cbind(vapply(edges, `[[`, 0, "outl"), vapply(edges, `[[`, 0, "inl"))
    first_mode <- if (network::is.bipartite(x)) network::get.network.attribute(x, "bipartite")
    kept <- stats::setNames(nm = setdiff(network::list.vertex.attributes(x), "na"))
    new_graph(
        size, ends, vapply(edges, function(edge) isTRUE(edge$atl$na), NA),
        network::is.directed(x), network::network.vertex.names(x),
        lapply(kept, function(name) network::get.vertex.attribute(x, name, unlist = FALSE)),
        seq_len(size) > (first_mode %or% size)
    )
}

graph_of_igraph <- function(x, two_modes) {
    need_package("igraph")
    attributes <- igraph::vertex_attr(x)
    size <- igraph::vcount(x)
    type <- attributes[["type"]]
    new_graph(
        size, igraph::as_edgelist(x, names = FALSE),
        (igraph::edge_attr(x, "na") %or% logical(igraph::ecount(x))) %in% TRUE,
        igraph::is_directed(x), attributes[["name"]], attributes,
        if (is.logical(type) && !anyNA(type) && !isFALSE(two_modes)) type else logical(size)
    )
}

has_two_modes <- function(x) {
    named <- !is.null(rownames(x)) && !is.null(colnames(x))
    nrow(x) != ncol(x) || (named && !any(make.names(rownames(x)) %in% make.names(colnames(x))))
}

# read.csv() mends the names of columns, and not those of rows.
columns_as_rows <- function(x) {
    rows <- rownames(x)
    if (is.null(rows) || is.null(colnames(x)) || identical(rows, colnames(x))) return(x)
    place <- match(rows, colnames(x))
    if (anyNA(place)) place <- match(make.names(rows, unique = TRUE), colnames(x))
    if (anyNA(place) || anyDuplicated(place))
        fail("the rows and columns of the matrix name different nodes; name them alike, or give ",
             "bipartite = TRUE")
    x[, place, drop = FALSE]
}

graph_of_matrix <- function(x, directed, two_modes) {
    if (two_modes %or% has_two_modes(x)) return(graph_of_incidence(x))
    if (nrow(x) != ncol(x)) fail("the matrix is not square, so it has two modes")
    x <- columns_as_rows(x)
    diag(x)[is.na(diag(x))] <- 0
    symmetric <- identical(unname(x), unname(t(x)))
    if (isFALSE(directed) && !symmetric)
        fail("the matrix is not symmetric, so its ties have a direction; make it symmetric")
    directed <- directed %or% !symmetric
    ends <- which((is.na(x) | x != 0) & (directed | upper.tri(x, diag = TRUE)), arr.ind = TRUE)
    new_graph(nrow(x), ends, is.na(x[ends]), directed, rownames(x) %or% colnames(x))
}

graph_of_incidence <- function(x) {
    ends <- which(is.na(x) | x != 0, arr.ind = TRUE)
    size <- sum(dim(x))
    rows <- rownames(x) %or% seq_len(nrow(x))
    columns <- colnames(x) %or% (nrow(x) + seq_len(ncol(x)))
    names <- c(rows, if (any(columns %in% rows)) paste0("b2.", columns) else columns)
    new_graph(size, cbind(ends[, 1], nrow(x) + ends[, 2]), is.na(x[ends]), FALSE, names,
              second = seq_len(size) > nrow(x))
}

as_graph <- function(x, directed = NULL, two_modes = NULL) {
    if (inherits(x, "network")) return(graph_of_network(x))
    if (inherits(x, "igraph")) return(graph_of_igraph(x, two_modes))
    graph_of_matrix(x, directed, two_modes)
}

# The values on a network's ties, as a square matrix.
tie_matrix <- function(x, attribute) {
    is_network <- inherits(x, "network")
    need_package(if (is_network) "network" else "igraph")
    known <- if (is_network) network::list.edge.attributes(x) else igraph::edge_attr_names(x)
    if (!all(attribute %in% known)) fail("the covariate's ties have no attribute '", attribute, "'")
    if (is_network)
        return(network::as.matrix.network.adjacency(x, attribute, expand.bipartite = TRUE))
    as.matrix(igraph::as_adjacency_matrix(x, attr = attribute))
}

# As in ergm a covariate goes by position, unless it has the nodes' names in another order.
positions_in <- function(labels, nodes, name) {
    labels <- as_text(labels)
    if (!length(nodes) || identical(labels, nodes) || !setequal(labels, nodes)) return(TRUE)
    warn("the covariate ", name, " has the nodes in another order, and is matched by their names")
    match(nodes, labels)
}

# A number for every pair of the graph's nodes, in their order.
fit_covariate <- function(x, graph, name) {
    size <- graph$size
    first <- seq_len(graph$first_mode)
    if (!is.numeric(x) && !is.logical(x)) fail("the covariate ", name, " must hold numbers")
    nodes <- graph$names[order(graph$origin)]
    if (all(dim(x) == size)) {
        x <- x[positions_in(rownames(x), nodes, name), positions_in(colnames(x), nodes, name)]
        return(x[graph$origin, graph$origin] + 0)
    }
    if (!graph$first_mode || any(dim(x) != c(graph$first_mode, size - graph$first_mode)))
        fail("the covariate ", name, " is ", nrow(x), " x ", ncol(x), ", and the network has ",
             size, " nodes; give it a row and a column for each")
    whole <- matrix(0, size, size)
    whole[first, -first] <- x[positions_in(rownames(x), graph$names[first], name),
                              positions_in(colnames(x), graph$names[-first], name)]
    whole + t(whole)
}

node_names <- function(graph) graph$names %or% as_text(seq_len(graph$size))

# The object `like`, whose form is `graph`, with the ties of a table in place of its own.
with_ties <- function(like, graph, table) {
    nodes <- node_names(graph)
    ends <- matrix(graph$origin[match(c(table$from, table$to), nodes)], ncol = 2)
    missing <- is.na(table$tie %or% logical(nrow(table)))
    if (inherits(like, "network")) return(network_with_ties(like, ends, missing))
    if (inherits(like, "igraph")) {
        bare <- igraph::delete_edges(like, igraph::E(like))
        for (name in igraph::edge_attr_names(bare)) bare <- igraph::delete_edge_attr(bare, name)
        return(igraph::add_edges(bare, t(ends), attr = if (any(missing)) list(na = missing)))
    }
    if (graph$first_mode) ends[, 2] <- ends[, 2] - graph$first_mode
    result <- matrix(0, nrow(like), ncol(like), dimnames = dimnames(like))
    if (!graph$first_mode) dimnames(result) <- dimnames(columns_as_rows(like))
    result[ends] <- ifelse(missing, NA, 1)
    if (!graph$directed && !graph$first_mode) result[ends[, 2:1, drop = FALSE]] <- result[ends]
    result
}

network_with_ties <- function(like, ends, missing) {
    need_package("network")
    result <- network::network.copy(like)
    result <- network::delete.edges(result, network::valid.eids(result))
    if (!nrow(ends)) return(result)
    result <- network::add.edges(result, ends[, 1], ends[, 2])
    network::set.edge.attribute(result, "na", missing, network::valid.eids(result))
}
