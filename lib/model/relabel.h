/* Under a noise with channels the labels are mere names, unless a term or a prior tells them apart.
 * Fields are then relabelled to match one another, so that each label keeps one meaning. */
#pragma once

#include "model/target.h"

bool mrf_has_exchangeable_labels(const mrf_target *conditional);

/* Each changes the labels and the nuisance parameters together, where labels are exchangeable. */

/* To rise with their means in the first channel. */
void mrf_sort_labels(const mrf_target *conditional, mrf_field *field);
/* To agree with another field's at as many sites as is easily found. */
void mrf_match_labels(const mrf_target *conditional, const uint8_t *reference, mrf_field *field);
