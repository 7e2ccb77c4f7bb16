\name{mrf}
\alias{mrf}
\alias{mrf-package}
\title{Fit a Model to a Network or an Image}
\description{
Draws from the posterior of an exponential random graph model, or of an Ising or Potts model, by
running the mrf tools. They tune themselves, and warn when an answer should not be trusted. They are
looked for on the \env{PATH}, or in the folder \code{getOption("mrf.bin")}.
}
\usage{
mrf(formula, prior.mean = NULL, prior.sigma = NULL, burn.in, main.iters,
    aux.iters, nchains, gamma, V.proposal, startVals, offset.coef = NULL,
    constraints = NULL, thin, cut.reject, saveEveryX, saveEveryXName, ...,
    prior = NULL, start = NULL, latent = NULL, output = NULL,
    tool = c("exchange", "pmcmc", "abcsmc", "exact"), progress = interactive())
}
\arguments{
\item{formula}{\code{data ~ terms}, as in ergm. \command{man mrf-models} lists the terms.}
\item{prior.mean, prior.sigma}{The mean and the diagonal covariance matrix of a normal prior on the
  parameters of a network's terms, as in Bergm. By default the means are 0 and the variances 100.}
\item{burn.in, main.iters, aux.iters, nchains, gamma, V.proposal, startVals, thin, cut.reject,
  saveEveryX, saveEveryXName}{Bergm's tuning. They are ignored, with a message.}
\item{offset.coef, constraints}{As in ergm.}
\item{\dots}{Any option of the tool; see Options. The usual ones are \code{ess}, the effective
  sample size to reach, \code{seed}, \code{noise}, \code{nodes}, \code{evidence} and
  \code{max_time}. Without \code{seed} one is drawn by R, so \code{\link{set.seed}} holds.}
\item{prior}{Priors by name, as in \code{c(edges = "normal(-3, 2)", false_positive = "beta(1,
  50)")}. A normal prior takes its sd. With \code{prior.mean} or \code{prior.sigma}, a term's
  parameter takes one only by its whole name.}
\item{start}{Where every chain starts, as a vector with names.}
\item{latent}{Whether to keep the hidden fields, or a file to write them to as well. By default they
  are kept under a noise, and where an R object has gaps.}
\item{output}{A file to write the draws to as well.}
\item{tool}{Which tool fits the model: \command{mrf-exchange} by default.}
\item{progress}{Whether to show the tool's progress.}
}
\section{Data}{
\describe{
\item{A \pkg{network} or \pkg{igraph} object}{Its direction, modes, isolates, vertex attributes and
  missing ties are kept, and the ties' values are ignored. In \pkg{igraph}, the logical attribute
  \code{type} marks mode 2, and \code{na} a missing tie.}
\item{A matrix}{An adjacency matrix, with \code{NA} for a missing tie. It has direction if it is not
  symmetric or under \code{directed = TRUE}. It has two modes if it is not square, if its rows and
  columns have different names, or under \code{bipartite = TRUE}. Two columns of names or numbers
  are an edge list. Under \code{ising} or \code{potts}, a matrix is an image, and an array of three
  dimensions a volume.}
\item{A data frame}{An edge list, or a table of reports, counts or sites, read as
  \command{man mrf-formats} says. Give attributes and isolates as a data frame in \code{nodes}. An
  edge list has no direction without \code{directed = TRUE}.}
\item{A file's name}{Any format that the tools read.}
\item{A list of these}{Several reports of one field.}
}
}
\section{Formulas}{
A term's arguments are evaluated in the formula's environment. A bare word that has no value there
is an attribute's name. In a formula such as \code{~ age / k}, attributes come first and R's
variables second, and only the functions in \command{man mrf-models} may be applied to attributes.
So \code{nodecov(~ x)} takes a vector \code{x} with a value for each node of a network object.

\code{edgecov} takes a matrix, a network and perhaps its edge attribute, the name of a network
attribute, or a data frame of dyads. A matrix goes by position, unless it has the nodes' names.

Two things differ from ergm. \code{gwesp(0.5)} has a fixed decay even without \code{fixed = TRUE}. A
factor's levels are sorted like text, and text that holds only numbers is sorted like numbers.
}
\section{Options}{
\command{man mrf-exchange} lists them. \option{--max-time 60} is \code{max_time = 60}, and a flag is
\code{TRUE}. A vector gives several values, as in \code{coordinates = c("x", "y")}. In the place of
a file an option takes a data frame, a matrix or a network, as in \code{nodes = people} or
\code{mask = inside}.

The tools' warnings and errors are R's, of the classes \code{mrf_warning} and \code{mrf_error}. An
interrupt ends the tool, and with \code{checkpoint = "file"} the same call carries on from there.
}
\value{
An object of class \code{mrf_fit}, which holds its data and can be saved. See
\code{\link{summary.mrf_fit}} for its methods.
\item{draws}{The tool's rows, as a data frame. They are those of the command line, for the same
  seed.}
\item{Theta}{The parameters' columns, as a matrix.}
\item{notes}{The priors, the seed, the settings that were chosen and what the run found, as text.}
\item{warnings}{What the fit and its check warned of.}
}
\seealso{\code{\link{goodness_of_fit}}, \code{\link{tie_probabilities}}}
\examples{
\dontshow{if (nzchar(Sys.which("mrf-exchange"))) withAutoprint(\{}
people <- data.frame(name = letters[1:8], office = rep(c("York", "Hull"), each = 4))
ties <- data.frame(from = c("a", "a", "b", "c", "d", "e", "e", "f"),
                   to   = c("b", "c", "c", "d", "e", "f", "g", "g"))
fit <- mrf(ties ~ edges + nodematch("office"), nodes = people, ess = 400, seed = 1)
fit
coef(fit)
head(goodness_of_fit(fit))
\dontshow{\})}
}
