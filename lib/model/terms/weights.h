/* Weights over a binning, and families of statistics, that several terms share. */
#pragma once

#include "model/terms/term.h"

/* 1 in the wanted bin. */
double mrf_weigh_one_bin(double bin, double wanted);
/* 1 in that bin and those above it. */
double mrf_weigh_from(double bin, double least);
/* The bin's number over the divisor. */
double mrf_weigh_in_proportion(double bin, double divisor);

/* A statistic that is a whole number, though its weights may not be. */
mrf_status mrf_add_count(mrf_builder *builder, const char *name, mrf_part part,
                         double (*weight)(double bin, double argument), double argument);

/* For each number in the term's first argument, from `least` up, a count whose name is the stem,
 * that number and the tag. */
mrf_status mrf_add_each(mrf_builder *builder, const char *stem, const char *tag, mrf_part part,
                        double (*weight)(double bin, double argument), double least);
