#ifndef HYPER_OPTIMAL_H
#define HYPER_OPTIMAL_H

#include "hyper/anatomy.h"

/* The minimal DFA with a new start and perhaps some states added. What that start
 * reaches is hyper-minimal, with the fewest errors. The result may share memory
 * with the minimal DFA. */
const struct dfa *merge_optimally(struct arena *arena, const struct anatomy *anatomy);

#endif
