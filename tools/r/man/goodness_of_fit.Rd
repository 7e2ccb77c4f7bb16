\name{goodness_of_fit}
\alias{goodness_of_fit}
\alias{plot.mrf_goodness}
\alias{simulate.mrf_fit}
\title{Simulate from a Fit, and Compare with the Data}
\description{
Each simulated field takes its parameters from one draw, and has the noise and the gaps of the data.
\code{goodness_of_fit} sets such fields beside the data, as Bergm's \code{bgof} does, and ergm's
\code{gof} calls it. Of a list of reports both use the first, or all under
\code{noise = "reporters"}.
}
\usage{
\method{simulate}{mrf_fit}(object, nsim = 1, seed = NULL, ..., progress = interactive())
goodness_of_fit(fit, nsim = sample.size, seed = NULL, model = NULL, ...,
                sample.size = 200, progress = interactive())
\method{plot}{mrf_goodness}(x, file = NULL, ...)
}
\arguments{
\item{object, fit}{The result of \code{\link{mrf}}.}
\item{nsim, sample.size}{The number of fields.}
\item{seed}{The tool's seed. By default R draws one.}
\item{model}{The statistics to compare, as in \code{~ triangle + isolates}; by default the fit's.}
\item{\dots}{Options of \command{mrf-sim}, such as \code{stats = TRUE}; or of \command{mrf-plot}.
  \code{bgof}'s other arguments are ignored, with a message.}
\item{progress}{Whether to show the tool's progress.}
\item{x}{The result of \code{goodness_of_fit}.}
\item{file}{As in \code{\link{plot.mrf_fit}}.}
}
\value{
\code{simulate} gives one field, or a list of them if \code{nsim} is above 1. A field is a network
object or a matrix if the data were, and otherwise a data frame. Under \code{stats = TRUE} it gives
a data frame with a row of statistics for each field.

\code{goodness_of_fit} gives a data frame. For each degree, count of shared partners, distance and
statistic, it has the data's figure, the spread of the simulations' and a p-value.
}
