\name{tie_probabilities}
\alias{tie_probabilities}
\alias{label_map}
\title{The Hidden Network or Image}
\description{The posterior of the field that noise or gaps hide, from \command{mrf-summarize}.}
\usage{
tie_probabilities(fit, nsim = NULL, seed = NULL)
label_map(fit, map = "mode", nsim = NULL, seed = NULL)
}
\arguments{
\item{fit}{The result of \code{\link{mrf}}.}
\item{map}{\code{"mode"} for the most probable labels, \code{"mean"}, a label for its probability,
  or \code{"all"} for that of each.}
\item{nsim, seed}{With \code{nsim}, so many fields from \code{\link{simulate.mrf_fit}} are averaged
  in place of the hidden ones. That is what the model predicts, and it needs no noise or gap.}
}
\value{
\code{tie_probabilities} gives a data frame with \code{from}, \code{to} and \code{probability}, for
each dyad that was ever a tie. The others have probability 0.

\code{label_map} gives a matrix like the image, or a list of them under \code{"all"}. For a table of
sites it gives a data frame, with a row for each in the same order.
}
