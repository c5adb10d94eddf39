/* The C of `--optimize speed`, compiled and run on every back end. */
#include "dfa/minimize.h"
#include "emit/fast/plan.h"
#include "tests/support/automata.h"
#include "tests/support/compile.h"
#include "tests/support/corpus.h"
#include "tests/support/emitted.h"
#include "tests/support/oracle.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "tests/support/walks.h"

#include <stdlib.h>
#include <string.h>

/* Subjects lie in turn against an unmapped page after them and one before. */
#define BOTH_ENDS "-DBOTH_ENDS tests/targets/hosted.c"

#define KEYWORDS                                                                       \
    "alpha|bravo|charlie|delta|echo|foxtrot|golf|hotel|india|juliett|kilo|lima|mike|"  \
    "november|oscar|papa|quebec|romeo|sierra|tango|uniform|victor|whiskey|xray"

/* Between them they take every way of stepping and of scanning. */
static const char *const patterns[] = {
    "(?s).*needle.*",
    "[ACGT]*GAT[AT]A..CA[ACGT]*",
    "\"(?:[^\"\\\\]|\\\\[^\\x00])*\"",
    "(?:[\\x00-\\x7f]|[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe1-\\xec][\\x80-\\xbf]{2})*",
    "(?i).*\\bsherlock\\b.*\\xe9t\\xe9 holmes.*",
    "(?s).*\\b[a-z.]{1,30}@[a-z]+\\.com.*",
    "(?s).*(?:" KEYWORDS ").*",
    "(?:(?:one|two|three|four|five|six|seven|eight|nine|zero|black|jumpy),)*",
    "[ab]*a[ab]{6}",
    "(?:(?:[ab]*c){70})*",
    "\\d{4}-\\d\\d-\\d\\d(?:T\\d\\d:\\d\\d)?",
};

static struct c_request request_for(struct arena *arena, const struct dfa *dfa,
                                    const char *comment)
{
    struct c_request request = emitted_request(arena, dfa, ALL_LENGTHS);
    request.goal = C_FOR_SPEED;
    request.comment = comment;
    request.accepted = dfa_lengths(arena, dfa);
    return request;
}

static struct c_request guarded_request(struct arena *arena, const struct dfa *dfa,
                                        const char *comment)
{
    struct c_request request = request_for(arena, dfa, comment);
    const struct guard_candidates candidates = guard_reduce(arena, dfa, ALL_LENGTHS);
    request.candidates = arena_copy(arena, &candidates, 1, sizeof candidates);
    return request;
}

/* ---- Subjects ---- */

struct trial_set {
    struct arena *arena;
    struct walker *walker;
    subject_vec subjects;
};

static void keep(struct trial_set *set)
{
    const struct text *text = walk_subject(set->walker);
    const struct subject subject = {
        arena_copy(set->arena, text->data, text->size + 1, 1), text->size};
    VEC_PUSH(set->arena, &set->subjects, subject);
    walk_begin(set->walker);
}

/* Every length, and so every alignment, twice in a row for the two fences. */
static void add_every_length(struct trial_set *set, size_t first, size_t last)
{
    for (size_t size = first; size <= last; size++) {
        for (uint32_t turn = 0; turn < 4; turn++) {
            walk_wander(set->walker, size, turn < 2 ? 1 : 50);
            if (turn % 3 == 0)
                walk_to_match(set->walker, 0);
            keep(set);
        }
    }
}

/* A match, a near miss or a stray byte at `place`, and `rest` bytes after it. */
static void add_event(struct trial_set *set, size_t place, size_t rest, uint32_t calm)
{
    for (uint32_t kind = 0; kind < 3; kind++) {
        walk_wander(set->walker, place, calm);
        if (kind < 2)
            walk_to_match(set->walker, kind);
        if (kind > 0)
            walk_astray(set->walker);
        walk_wander(set->walker, rest, calm);
        if (place % 2)
            walk_to_match(set->walker, 0);
        keep(set);
    }
}

/* Calm and busy stretches in turn, so that scans give way and start again. */
static void add_changing_moods(struct trial_set *set)
{
    static const uint32_t calms[] = {1000, 1, 100000, 30, 3, 300};
    for (size_t i = 0; i < COUNT_OF(calms); i++)
        walk_wander(set->walker, 9000, calms[i]);
    walk_to_match(set->walker, 0);
    keep(set);
}

static subject_vec subjects_for(struct arena *arena, const struct dfa *dfa)
{
    struct trial_set set = {arena, walker_new(arena, dfa, dfa->state_count), {0}};
    add_every_length(&set, 0, 150);
    add_every_length(&set, 254, 258);
    for (size_t block = 2048; block <= 8192; block *= 2)
        add_every_length(&set, block - 1, block + 1);
    for (size_t place = 0; place < 220; place++)
        add_event(&set, place, 220 - place, place % 4 ? 1000 : 8);
    for (size_t lane = 256; lane <= 8192; lane *= 2) {
        add_event(&set, lane - 3, 8400 - lane, 1);
        add_event(&set, lane, 8400 - lane, lane % 3 == 1 ? 1 : 2000);
    }
    add_changing_moods(&set);
    return set.subjects;
}

/* ---- Matchers ---- */

/* The same arcs with a rule for each state, so that a verdict gives the state away. */
static const struct dfa *telling_states(struct arena *arena, const struct dfa *dfa)
{
    struct dfa *telling = arena_copy(arena, dfa, 1, sizeof *dfa);
    rule_id *accept = NEW_ARRAY(arena, rule_id, dfa->state_count);
    for (state_id state = 0; state < dfa->state_count; state++)
        accept[state] = state + 1;
    telling->accept = accept;
    return telling;
}

static void add_matcher(struct arena *arena, struct emitted_batch *batch,
                        const struct dfa *dfa, const char *comment, bool telling)
{
    struct arena *scratch = arena_new(arena);
    const subject_vec subjects = subjects_for(scratch, dfa);
    const struct dfa *oracle = telling ? telling_states(scratch, dfa) : dfa;
    struct c_request request =
        (telling ? request_for : guarded_request)(scratch, oracle, comment);
    if (telling)
        emitted_name_rules(scratch, &request, dfa->state_count);
    request.stream = true;
    emitted_add(batch, request, oracle, &subjects);
    arena_free(scratch);
}

/* On either side of each limit on states, with few classes and with many. */
static const struct dfa_shape shapes[] = {
    {.states = 9, .letters = 60},  {.states = 15, .letters = 3},
    {.states = 31, .letters = 12}, {.states = 63, .letters = 40},
    {.states = 64, .letters = 2},  {.states = 300, .letters = 30},
};

static const struct dfa *dfa_of_shape(struct arena *arena, size_t index)
{
    struct random random = {index};
    struct dfa_shape shape = shapes[index];
    shape.rules = 100;
    return dfa_minimize(arena, random_dfa(arena, &random, shape));
}

static bool tells_states(size_t pattern)
{
    return pattern == 2 || pattern == 3 || (pattern >= 7 && pattern <= 9);
}

static struct emitted_batch *every_strategy(struct arena *arena)
{
    struct emitted_batch *batch = emitted_batch_new(arena);
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        add_matcher(arena, batch, compile_whole(arena, patterns[i]), patterns[i],
                    tells_states(i));
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        add_matcher(arena, batch, dfa_of_shape(arena, i), "a random DFA", true);
    return batch;
}

/* ---- Back ends ---- */

static bool has_feature(const char *flag)
{
    struct arena *arena = test_arena();
    const bool found = shell(arena, "grep -qw %s /proc/cpuinfo", flag).status == 0;
    test_arena_free(arena);
    return found;
}

static bool has_avx512(void)
{
    return has_feature("avx512vbmi");
}

static bool has_avx2(void)
{
    return has_feature("avx2");
}

static bool has_ssse3(void)
{
    return has_feature("ssse3");
}

static void check_back_end(const char *compiler, const char *emulator)
{
    struct arena *arena = test_arena();
    emitted_check(every_strategy(arena),
                  (struct target){compiler, BOTH_ENDS, emulator});
    test_arena_free(arena);
}

static void portable_code_is_right(void)
{
    check_back_end("gcc -O1 -DHYPERDFA_PORTABLE -funsigned-char", NULL);
}

static void ssse3_code_is_right(void)
{
    check_back_end("clang -O1 -DHYPERDFA_SSSE3", NULL);
}

static void avx2_code_is_right(void)
{
    check_back_end("gcc -O1 -DHYPERDFA_AVX2", NULL);
}

static void avx512_code_is_right(void)
{
    check_back_end("gcc -O2 -march=native", NULL);
}

static void neon_code_is_right(void)
{
    check_back_end("aarch64-linux-gnu-gcc -O1 -static", "qemu-aarch64");
}

DEFINE_SUITE(fast, TEST(portable_code_is_right),
             TEST_IF(ssse3_code_is_right, has_ssse3),
             TEST_IF(avx2_code_is_right, has_avx2),
             TEST_IF(avx512_code_is_right, has_avx512), TEST(neon_code_is_right))
