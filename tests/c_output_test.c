#include "dfa/minimize.h"
#include "tests/support/automata.h"
#include "tests/support/emitted.h"
#include "tests/support/suite.h"

static void random_automata_keep_their_verdicts(void)
{
    struct arena *arena = test_arena();
    struct emitted_batch *batch = emitted_batch_new(arena);
    struct random random = {1};
    for (uint32_t i = 0; i < 32; i++) {
        const struct dfa_shape shape = {.states = 1 + i,
                                        .letters = 3,
                                        .uneven = true,
                                        .rules = i & 1 ? 3 : 0,
                                        .missing_percent = 30};
        const struct dfa *dfa = dfa_minimize(arena, random_dfa(arena, &random, shape));
        struct c_request request = emitted_request(arena, dfa, ALL_LENGTHS);
        emitted_name_rules(arena, &request, shape.rules);
        request.stream = i & 2;
        request.progmem = i & 4;
        request.scanner = i & 8 ? dfa : NULL;
        emitted_add_covered(batch, request, dfa, 1000);
    }
    emitted_check(batch, (struct target){.compiler = "gcc -O1"});
    emitted_check(batch, (struct target){.compiler = "clang -O0"});
    test_arena_free(arena);
}

DEFINE_SUITE(c_output, TEST(random_automata_keep_their_verdicts))
