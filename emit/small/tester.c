#include "emit/small/tester.h"

#include "base/sort.h"

#include <string.h>

void count_runs(const struct dfa *dfa, uint32_t runs[BYTE_COUNT])
{
    const class_id *class_of = dfa->alphabet.class_of;
    memset(runs, 0, BYTE_COUNT * sizeof *runs);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++)
        runs[class_of[byte]] += byte == 0 || class_of[byte] != class_of[byte - 1];
}

bool can_fold(const struct dfa *dfa)
{
    const class_id *class_of = dfa->alphabet.class_of;
    bool useful = false;
    for (unsigned letter = 0; letter < 26; letter++) {
        if (class_of['a' + letter] != class_of['A' + letter])
            return false;
        useful |= class_of['a' + letter] != class_of['{'];
    }
    return useful;
}

struct tester *tester_new(struct arena *arena, const struct dfa *dfa,
                          struct test_style style)
{
    struct tester *tester = NEW_UNZEROED(arena, struct tester, 1);
    tester->dfa = dfa;
    tester->style = style;
    tester->group_of = NEW_ARRAY(arena, uint32_t, dfa->state_count);
    tester->unseen = (struct byteset){0};
    if (style.folds)
        byteset_add_range(&tester->unseen, 'a', 'z');
    memset(tester->bytes, 0, sizeof tester->bytes);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++)
        if (!byteset_has(&tester->unseen, byte))
            byteset_add(&tester->bytes[dfa->alphabet.class_of[byte]], byte);
    return tester;
}

/* Reads a fallback's arcs in step with those of the state. */
struct cursor {
    const struct arc *at;
    const struct arc *end;
};

static struct cursor cursor_on(const struct dfa *dfa, state_id state)
{
    if (state == DEAD_STATE || dfa->first_arc[state] == dfa->first_arc[state + 1])
        return (struct cursor){0};
    return (struct cursor){&dfa->arcs[dfa->first_arc[state]],
                           &dfa->arcs[dfa->first_arc[state + 1]]};
}

static bool has_same(struct cursor *cursor, struct arc arc)
{
    return cursor->at != cursor->end && cursor->at->label == arc.label &&
           cursor->at++->target == arc.target;
}

static bool has_group(const struct tester *tester, state_id target, uint32_t count)
{
    const uint32_t group = tester->group_of[target];
    return group < count && tester->groups[group].target == target;
}

static void add_group(struct tester *tester, state_id target, uint32_t *count)
{
    tester->group_of[target] = *count;
    tester->groups[(*count)++].target = target;
}

uint32_t tester_targets(struct tester *tester, state_id state, state_id fallback)
{
    const struct dfa *dfa = tester->dfa;
    struct cursor cursor = cursor_on(dfa, fallback);
    uint32_t count = 0;
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
        const struct arc arc = dfa->arcs[i];
        if (!has_same(&cursor, arc) && !has_group(tester, arc.target, count))
            add_group(tester, arc.target, &count);
    }
    return count;
}

/* Fills `groups` with a wish for each target, as if no test went before it. */
static uint32_t find_groups(struct tester *tester, state_id state, state_id fallback)
{
    const struct dfa *dfa = tester->dfa;
    const uint32_t count = tester_targets(tester, state, fallback);
    struct cursor cursor = cursor_on(dfa, fallback);
    for (uint32_t group = 0; group < count; group++)
        tester->groups[group].wish = (struct wish){.allowed = tester->unseen};
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
        const struct arc arc = dfa->arcs[i];
        const bool inherited = has_same(&cursor, arc);
        if (!has_group(tester, arc.target, count))
            continue;
        struct wish *wish = &tester->groups[tester->group_of[arc.target]].wish;
        wish->allowed = byteset_union(wish->allowed, tester->bytes[arc.label]);
        if (!inherited)
            wish->need = byteset_union(wish->need, tester->bytes[arc.label]);
    }
    return count;
}

static uint32_t add_spans(struct tester *tester, struct state_test group,
                          uint32_t count)
{
    for (struct span span = wish_span(&group.wish, 0); span.first < span.end;
         span = wish_span(&group.wish, span.end)) {
        struct state_test *test = &tester->tests[count++];
        *test = (struct state_test){{.allowed = group.wish.allowed}, group.target};
        byteset_add_range(&test->wish.need, span.first, span.end - 1);
        test->wish.need = byteset_common(test->wish.need, group.wish.need);
    }
    return count;
}

/* Small groups go first, so that a large one can reach over them in one range. */
uint32_t tester_tests(struct tester *tester, state_id state, state_id fallback)
{
    const uint32_t group_count = find_groups(tester, state, fallback);
    uint32_t order[BYTE_COUNT];
    for (uint32_t i = 0; i < group_count; i++)
        order[i] = byteset_size(&tester->groups[i].wish.need) * BYTE_COUNT + i;
    sort_u32(order, group_count);

    struct byteset taken = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < group_count; i++) {
        struct state_test group = tester->groups[order[i] % BYTE_COUNT];
        group.wish.allowed = byteset_union(group.wish.allowed, taken);
        taken = byteset_union(taken, group.wish.need);
        if (tester->style.ranges)
            count = add_spans(tester, group, count);
        else
            tester->tests[count++] = group;
    }
    return count;
}
