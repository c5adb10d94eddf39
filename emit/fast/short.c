#include "emit/fast/short.h"

#include "emit/fast/tables.h"
#include "templates.h"

/* The bytes beyond the shortest length, which are fewer than four, and then the rest.
 */
static const char *unrolled_steps(struct arena *arena, const char *name,
                                  const struct plan *plan)
{
    struct text lines = text_make(arena);
    if (!plan->unrolled)
        return "";
    const unsigned shortest = (unsigned)plan->lengths.min;
    const unsigned span = (unsigned)plan->lengths.max - shortest;
    if (span == 1)
        text_printf(&lines,
                    "    cursor = %s_pick(size - %u, %s_step(cursor, *at), cursor);\n",
                    name, shortest, name);
    if (span > 1)
        text_printf(&lines, "    cursor = %s_step_odd(cursor, at, size - %u);\n", name,
                    shortest);
    for (unsigned left = shortest; left > 0; left -= left < 4 ? 1 : 4)
        text_printf(&lines,
                    left < 4 ? "    cursor = %s_step(cursor, at[size - %u]);\n"
                             : "    cursor = %s_step4(cursor, at + size - %u);\n",
                    name, left);
    return text_string(&lines);
}

static const char *stencil_tests(struct arena *arena, const char *name,
                                 const struct stencils *stencils)
{
    const unsigned vectors = stencils->chunk / 4;
    struct text lines = text_make(arena);
    for (unsigned stencil = 0; stencil < stencils->count; stencil++) {
        text_printf(&lines, "    fits |= %s_NONE(", name);
        for (unsigned i = 0; i < vectors; i++)
            text_printf(&lines, "%s%s_MISSES(x%u, %u)", i ? " | " : "", name, i,
                        (stencil * vectors + i) * 16);
        text_puts(&lines, ");\n");
    }
    return text_string(&lines);
}

void short_paths_write(struct text *out, const char *name, const struct plan *plan,
                       struct bindings *bindings)
{
    struct arena *arena = bindings->arena;
    const struct stencils *stencils = plan->stencils;
    bind_text(bindings, "unrolled", unrolled_steps(arena, name, plan));
    bind_flag(bindings, "stencils", stencils != NULL);
    if (!stencils)
        return;
    const uint64_t chunk = stencils->chunk;
    bind_number(bindings, "chunk", chunk);
    bind_number(bindings, "reach", 4 * chunk);
    bind_number(bindings, "lane_bits", chunk == 4 ? 32 : 64);
    bind_number(bindings, "stencil_bytes", 4 * chunk * stencils->count);
    bind_flag(bindings, arena_printf(arena, "chunks_of_%u", stencils->chunk), true);
    bind_text(bindings, "stencil_tests", stencil_tests(arena, name, stencils));
    text_printf(out, "#ifdef %s_VECTORS\n", name);
    write_stencils(out, name, stencils);
    template_write(out, template_fast_stencils, bindings);
    text_puts(out, "#endif\n\n");
}
