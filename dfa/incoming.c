#include "dfa/incoming.h"

/* Entry q + 1 is where the arcs into q begin; placing them moves it to their end. */
static uint32_t *find_ranges(struct arena *arena, const struct dfa *dfa,
                             const bool *sources)
{
    uint32_t *first = NEW_ARRAY(arena, uint32_t, (size_t)dfa->state_count + 2);
    for (state_id state = 0; state < dfa->state_count; state++) {
        if (sources && !sources[state])
            continue;
        const uint32_t end = dfa->first_arc[state + 1];
        for (uint32_t i = dfa->first_arc[state]; i < end; i++)
            first[dfa->arcs[i].target + 2]++;
    }
    for (state_id state = 0; state < dfa->state_count; state++)
        first[state + 2] += first[state + 1];
    return first;
}

struct incoming incoming_make(struct arena *arena, const struct dfa *dfa,
                              const bool *sources)
{
    uint32_t *first = find_ranges(arena, dfa, sources);
    const uint32_t count = first[dfa->state_count + 1];
    unsigned bits = 0;
    while ((dfa->alphabet.class_count - 1) >> bits)
        bits++;
    const bool shared = (uint64_t)dfa->state_count << bits <= UINT32_MAX;
    uint32_t *words = NEW_UNZEROED(arena, uint32_t, count);
    class_id *labels = shared ? NULL : NEW_UNZEROED(arena, class_id, count);

    for (state_id state = 0; state < dfa->state_count; state++) {
        if (sources && !sources[state])
            continue;
        const uint32_t end = dfa->first_arc[state + 1];
        for (uint32_t i = dfa->first_arc[state]; i < end; i++) {
            const struct arc arc = dfa->arcs[i];
            const uint32_t at = first[arc.target + 1]++;
            words[at] = shared ? state << bits | arc.label : state;
            if (labels)
                labels[at] = arc.label;
        }
    }
    return (struct incoming){first, words, labels, shared ? bits : 0};
}
