#include "parser/validate.h"

#include <pcre2.h>

/* PCRE2 allocates from our budget. A failed allocation unwinds through
 * `pcre2_compile`, which holds nothing but that memory. */
static void *allocate(size_t size, void *arena)
{
    return arena_resize(arena, NULL, size, 1);
}

static void release(void *block, void *arena)
{
    arena_release(arena, block);
}

static uint32_t compile_options(struct syntax syntax)
{
    return PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
           (syntax.caseless ? PCRE2_CASELESS : 0) | (syntax.dotall ? PCRE2_DOTALL : 0) |
           (syntax.multiline ? PCRE2_MULTILINE : 0) |
           (syntax.extended ? PCRE2_EXTENDED : 0) | (syntax.utf ? PCRE2_UTF : 0) |
           (syntax.ucp ? PCRE2_UCP : 0);
}

void pattern_validate(struct arena *arena, const struct pattern *pattern,
                      struct syntax syntax)
{
    struct arena *scratch = arena_new(arena);
    pcre2_compile_context *context = pcre2_compile_context_create(
        pcre2_general_context_create(allocate, release, scratch));
    pcre2_set_newline(context, PCRE2_NEWLINE_LF);
    int error;
    PCRE2_SIZE offset;
    const bool compiled =
        pcre2_compile((PCRE2_SPTR)(pattern->size > 0 ? pattern->text : ""),
                      pattern->size, compile_options(syntax), &error, &offset,
                      context) != NULL;
    arena_free(scratch);

    /* The size of PCRE2's bytecode is no verdict on the pattern. */
    if (compiled || error == PCRE2_ERROR_PATTERN_TOO_LARGE)
        return;
    PCRE2_UCHAR message[FAILURE_MESSAGE_SIZE];
    pcre2_get_error_message(error, message, sizeof message);
    run_fail_at(
        arena_run(arena), FAILURE_INPUT,
        pattern_location(pattern, offset < pattern->size ? offset : pattern->size),
        "invalid pattern: %s", (const char *)message);
}
