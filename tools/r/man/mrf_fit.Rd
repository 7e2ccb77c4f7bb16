\name{summary.mrf_fit}
\alias{summary.mrf_fit}
\alias{print.mrf_fit}
\alias{print.mrf_summary}
\alias{coef.mrf_fit}
\alias{plot.mrf_fit}
\alias{as.matrix.mrf_fit}
\alias{as.data.frame.mrf_fit}
\alias{as_draws.mrf_fit}
\title{Read a Fit}
\description{
Estimates, diagnostics and pictures of the draws, from \command{mrf-summarize} and
\command{mrf-plot}. \code{posterior::as_draws} takes a fit too.
}
\usage{
\method{summary}{mrf_fit}(object, ...)
\method{coef}{mrf_fit}(object, ...)
\method{plot}{mrf_fit}(x, what = c("draws", "data", "hidden"), file = NULL, ...)
\method{as.matrix}{mrf_fit}(x, ...)
\method{as.data.frame}{mrf_fit}(x, ...)
}
\arguments{
\item{object, x}{The result of \code{\link{mrf}}.}
\item{what}{The draws, the data, or the mean of the hidden fields.}
\item{file}{A name that ends in \file{.png}, \file{.svg} or \file{.pdf}. Without it the picture is
  shown on R's device.}
\item{\dots}{For \code{summary} and \code{plot}, options of the tool, such as \code{reporters =
  TRUE}, \code{picture = "pairs"} or \code{colour_by = "office"}.}
}
\value{
\code{summary} gives a data frame with each variable's mean, sd, quantiles, Monte Carlo error,
effective sample sizes and R-hat. Its attribute \code{trusted} says whether the draws passed their
check. A variable that starts with \code{stat.} is a statistic of the hidden field.

\code{coef} gives the posterior means, \code{as.matrix} the parameters' draws, and
\code{as.data.frame} all the tool's columns. Draws that have a column \code{.log_weight} are
weighted.
}
