/* Vector tests that find every text of some shapes, and little else. */
#ifndef EMIT_FAST_FILTER_H
#define EMIT_FAST_FILTER_H

#include "emit/fast/lookup.h"
#include "emit/fast/shapes.h"

enum { GROUP_SHAPES = 8, MAX_GROUPS = 4 };

/* Up to eight shapes, with a bit each. A place passes if one bit survives the
 * lookups of the bytes at every offset from it. */
struct shape_group {
    struct byte_map maps[LIMIT_SCAN_WINDOW];
    unsigned shape_count;
    /* Each is sound alone. The light test runs first, and has the least expected
     * cost; the heavy one sorts out its alarms, or stands in for it. */
    enum form light[LIMIT_SCAN_WINDOW];
    enum form heavy[LIMIT_SCAN_WINDOW];
};

struct filter {
    struct shape_group groups[MAX_GROUPS];
    unsigned group_count;
    uint32_t light_cost;
    uint32_t heavy_cost;
    uint64_t expected_cost; /* alarms and hits included */
};

/* What it costs to leave the light test, and to leave the scan. */
enum { ALARM_COST_BITS = 15, HIT_COST_BITS = 16 };

struct filter_request {
    const struct model *prose;
    const struct model *near_misses;
    enum family family;
    uint32_t plain_cost; /* of stepping through the bytes instead */
};

/* `shapes` is not empty. */
const struct filter *filter_make(struct arena *arena, shape_vec shapes,
                                 const struct filter_request *request);

#endif
