#include "bench/support/rivals.h"

#include "base/hash.h"
#include "bench/support/measure.h"
#include "bench/support/peers.h"
#include "emit/c.h"
#include "tests/support/shell.h"

#include <dlfcn.h>
#include <hs/hs.h>
#include <inttypes.h>
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A compiler may take hours over the code of a large DFA. */
enum { COMPILE_SECONDS = 60 };

#ifdef __x86_64__
#define AVX2_FLAGS "-DHYPERDFA_AVX2 -mno-avx512f"
#define HAS_AVX2 __builtin_cpu_supports("avx2")
#else
#define AVX2_FLAGS ""
#define HAS_AVX2 false
#endif

static const struct {
    const char *name;
    const char *generator; /* makes m.c of the file `source` */
    const char *flags;
} tools[TOOL_COUNT] = {
    [TOOL_NATIVE] = {"hyperdfa", "cp source m.c", ""},
    [TOOL_AVX2] = {"hyperdfa, AVX2", "cp source m.c", AVX2_FLAGS},
    [TOOL_PORTABLE] = {"hyperdfa, portable", "cp source m.c", "-DHYPERDFA_PORTABLE"},
    [TOOL_RE2C] = {"re2c", "re2c -i source -o m.c", ""},
    [TOOL_RE2C_NESTED] = {"re2c -s", "re2c -i -s source -o m.c", ""},
    [TOOL_RAGEL_FLAT] = {"Ragel -F1", "ragel -L -F1 source -o m.c", ""},
    [TOOL_RAGEL_GOTO] = {"Ragel -G2", "ragel -L -G2 source -o m.c", ""},
    [TOOL_HYPERSCAN] = {"Hyperscan", NULL, NULL},
    [TOOL_JIT] = {"PCRE2 JIT", NULL, NULL},
};

const char *tool_name(enum tool tool)
{
    return tools[tool].name;
}

/* ---- Generators ---- */

static void write_ours(struct arena *arena, struct text *out, const char *name,
                       const struct dfa *dfa)
{
    const struct guard_candidates candidates = guard_reduce(arena, dfa, ALL_LENGTHS);
    const struct c_request request = {.name = name,
                                      .candidates = &candidates,
                                      .accepted = dfa_lengths(arena, dfa),
                                      .goal = C_FOR_SPEED};
    c_write_source(arena, out, &request);
}

static struct text write_source(struct arena *arena, enum tool tool,
                                const struct language *languages, size_t count)
{
    struct text source = text_make(arena);
    for (size_t i = 0; i < count; i++) {
        const char *function = arena_printf(arena, "m%zu_match", i);
        if (tool < TOOL_RE2C)
            write_ours(arena, &source, arena_printf(arena, "m%zu", i),
                       languages[i].dfa);
        else if (tool < TOOL_RAGEL_FLAT)
            re2c_write_dfa(&source, function, languages[i].dfa, RE2C_TERMINATED);
        else
            ragel_write_dfa(&source, function, languages[i].dfa);
    }
    return source;
}

static void write_loops(struct arena *arena, const char *folder, size_t count)
{
    struct text loops = text_make(arena);
    text_puts(&loops, "#include <stddef.h>\n"
                      "struct subject { const void *data; size_t size; };\n");
    for (size_t i = 0; i < count; i++)
        text_printf(&loops,
                    "_Bool m%zu_match(const void *, size_t);\n"
                    "size_t m%zu_count(const struct subject *s, size_t count)\n{\n"
                    "size_t n = 0;\n"
                    "for (; count--; s++) n += m%zu_match(s->data, s->size);\n"
                    "return n;\n}\n",
                    i, i, i);
    file_write(arena_printf(arena, "%s/loops.c", folder), loops.data, loops.size);
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    while (*text)
        hash = hash_step(hash, (unsigned char)*text++);
    return hash;
}

/* The path of the shared object; NULL if the compiler ran out of time. */
static const char *compile(struct arena *arena, const char *directory, enum tool tool,
                           struct text *source, size_t count)
{
    const char *cc = getenv("CC") ? getenv("CC") : "cc";
    const char *command = arena_printf(
        arena,
        "%s && ulimit -St %d && %s -O2 -march=native %s -shared -fPIC -Wl,-Bsymbolic "
        "m.c loops.c -o m.so",
        tools[tool].generator, COMPILE_SECONDS, cc, tools[tool].flags);
    const char *folder =
        arena_printf(arena, "%s/%016" PRIx64, directory,
                     hash_text(hash_text(0, command), text_string(source)));
    const char *object = arena_printf(arena, "%s/m.so", folder);
    const char *too_slow = arena_printf(arena, "%s/too-slow", folder);
    if (access(object, R_OK) != 0 && access(too_slow, R_OK) != 0) {
        shell(arena, "mkdir -p %s", shell_quote(arena, folder));
        file_write(arena_printf(arena, "%s/source", folder), source->data,
                   source->size);
        write_loops(arena, folder, count);
        const struct outcome outcome =
            shell(arena, "cd %s && %s", shell_quote(arena, folder), command);
        if (strstr(outcome.err.data, "CPU time limit exceeded"))
            file_write(too_slow, "", 0);
        else if (outcome.status != 0)
            bench_fail("%s: %s", command, outcome.err.data);
    }
    return access(too_slow, R_OK) == 0 ? NULL : object;
}

static void load(struct arena *arena, const char *path, struct rival *rivals,
                 size_t count)
{
    void *object = dlopen(path, RTLD_NOW);
    for (size_t i = 0; i < count; i++) {
        void *symbol =
            object ? dlsym(object, arena_printf(arena, "m%zu_count", i)) : NULL;
        if (!symbol)
            bench_fail("%s", dlerror());
        memcpy(&rivals[i].generated, &symbol, sizeof symbol);
    }
}

/* ---- Libraries ---- */

static const char *anchored(struct arena *arena, const char *pattern, bool search)
{
    return search ? pattern : arena_printf(arena, "\\A(?:%s)\\z", pattern);
}

struct hyperscan {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

static int stop_at_match(unsigned id, unsigned long long from, unsigned long long to,
                         unsigned flags, void *user)
{
    (void)id, (void)from, (void)to, (void)flags, (void)user;
    return 1;
}

static bool hyperscan_matches(void *user, const void *data, size_t size)
{
    const struct hyperscan *hyperscan = user;
    return hs_scan(hyperscan->database, data, (unsigned)size, 0, hyperscan->scratch,
                   stop_at_match, NULL) == HS_SCAN_TERMINATED;
}

static struct rival hyperscan_for(struct arena *arena, const struct language *language)
{
    struct hyperscan *hyperscan = NEW(arena, struct hyperscan);
    hs_compile_error_t *error = NULL;
    if (hs_compile(anchored(arena, language->pattern, language->search),
                   HS_FLAG_SINGLEMATCH | HS_FLAG_ALLOWEMPTY, HS_MODE_BLOCK, NULL,
                   &hyperscan->database, &error) != HS_SUCCESS ||
        hs_alloc_scratch(hyperscan->database, &hyperscan->scratch) != HS_SUCCESS) {
        hs_free_compile_error(error);
        return (struct rival){0};
    }
    return (struct rival){.library = hyperscan_matches, .user = hyperscan};
}

struct jit {
    pcre2_code *code;
    pcre2_match_data *match;
    pcre2_match_context *context;
};

static bool jit_matches(void *user, const void *data, size_t size)
{
    const struct jit *jit = user;
    return pcre2_jit_match(jit->code, data, size, 0, 0, jit->match, jit->context) >= 0;
}

static struct rival jit_for(struct arena *arena, const struct language *language)
{
    const char *pattern =
        language->possessive ? language->possessive : language->pattern;
    struct jit *jit = NEW(arena, struct jit);
    int error;
    size_t offset;
    jit->code = pcre2_compile((PCRE2_SPTR)anchored(arena, pattern, language->search),
                              PCRE2_ZERO_TERMINATED, PCRE2_NO_AUTO_CAPTURE, &error,
                              &offset, NULL);
    if (!jit->code || pcre2_jit_compile(jit->code, PCRE2_JIT_COMPLETE) != 0)
        return (struct rival){0};
    jit->match = pcre2_match_data_create(1, NULL);
    jit->context = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(jit->context, UINT32_MAX);
    pcre2_jit_stack_assign(jit->context, NULL,
                           pcre2_jit_stack_create(1 << 16, 1 << 29, NULL));
    return (struct rival){.library = jit_matches, .user = jit};
}

const struct rival *rivals_build(struct arena *arena, const char *directory,
                                 enum tool tool, const struct language *languages,
                                 size_t count)
{
    struct rival *rivals = NEW_ARRAY(arena, struct rival, count);
    if (tool == TOOL_AVX2 && !HAS_AVX2)
        return rivals;
    if (tool >= TOOL_HYPERSCAN) {
        for (size_t i = 0; i < count; i++)
            if (languages[i].pattern)
                rivals[i] =
                    (tool == TOOL_JIT ? jit_for : hyperscan_for)(arena, &languages[i]);
        return rivals;
    }
    struct arena *scratch = arena_new(arena);
    struct text source = write_source(scratch, tool, languages, count);
    const char *object = compile(scratch, directory, tool, &source, count);
    if (object)
        load(scratch, object, rivals, count);
    arena_free(scratch);
    return rivals;
}

size_t rival_count(const struct rival *rival, const struct subject *subjects,
                   size_t count)
{
    if (rival->generated)
        return rival->generated(subjects, count);
    size_t matches = 0;
    for (size_t i = 0; i < count; i++)
        matches += rival->library(rival->user, subjects[i].data, subjects[i].size);
    return matches;
}
