/* The functions that scan from a matcher's home states. */
#ifndef EMIT_FAST_SCANS_H
#define EMIT_FAST_SCANS_H

#include "emit/fast/plan.h"
#include "emit/template.h"

struct scan_request {
    const struct plan *plan; /* with a home for `family` */
    const char *name;
    const char *prefix; /* of the back end's functions */
    enum family family;
    unsigned width; /* of a vector, in bytes */
    struct lookup_pool *pool;
};

/* Writes PREFIX_skim, and binds `long_path` to it. */
void scans_write(struct text *out, const struct scan_request *request,
                 struct bindings *bindings);

/* What all back ends need for the homes that rewind, if there are any. */
void scans_write_rewinding(struct text *out, const char *name, const struct plan *plan,
                           const struct bindings *bindings);

#endif
