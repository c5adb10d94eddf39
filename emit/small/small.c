/* Prints a chosen layout, and the functions around its loop. */
#include "emit/small/small.h"

#include "emit/c_frame.h"
#include "emit/small/choose.h"
#include "templates.h"

static const char *expand(struct bindings *bindings, const char *template_text)
{
    struct text text = text_make(bindings->arena);
    template_write(&text, template_text, bindings);
    return text_string(&text);
}

static void bind_part(struct bindings *bindings, const char *key, const char *code,
                      bool loop, bool verdict)
{
    bind_flag(bindings, "loop", loop);
    bind_flag(bindings, "verdict", verdict);
    bind_text(bindings, key, expand(bindings, code));
}

/* Prints the tables, and returns what the templates need to read them. */
static struct bindings write_tables(struct arena *arena, struct text *out,
                                    const struct c_request *request,
                                    const struct choice *choice, const char *prefix)
{
    struct bindings bindings = c_frame_bindings(arena, request);
    const bool progmem = request->progmem;
    bind_text(&bindings, "prefix", prefix);
    bind_text(&bindings, "read(", progmem ? expand(&bindings, "${name}_READ(") : "");
    bind_text(&bindings, ")", progmem ? ")" : "");
    c_bind_guard(&bindings, request, choice->guard);
    run_enter_stage(arena_run(arena), "writing C");
    text_printf(out, "/* Layout: %s. */\n", choice->layout->name);
    choice->layout->write(out, choice->plan.data, prefix,
                          progmem ? expand(&bindings, " ${name}_FLASH") : "",
                          &bindings);
    return bindings;
}

static void write_walk(struct text *out, const struct choice *choice,
                       struct bindings *bindings)
{
    bind_flag(bindings, "resumable", true);
    bind_text(bindings, "reject", expand(bindings, "return ${dead};"));
    bind_part(bindings, "loop_part", choice->layout->code, true, false);
    bind_part(bindings, "verdict_part", choice->layout->code, false, true);
    template_write(out, template_small_walk, bindings);
}

static void write_matcher(struct arena *arena, struct text *out,
                          const struct c_request *request)
{
    const struct choice choice = choose_matcher(arena, request);
    const bool shared = shares_scanner(request);
    struct bindings bindings =
        write_tables(arena, out, request, &choice, request->name);
    if (!shared && !request->stream) {
        bind_text(&bindings, "reject", "return 0;");
        bind_part(&bindings, "both_parts", choice.layout->code, true, true);
        template_write(out, template_small_whole, &bindings);
        return;
    }
    write_walk(out, &choice, &bindings);
    template_write(out, template_small_resumable, &bindings);
    if (shared) {
        text_putc(out, '\n');
        template_write(out, template_small_scan, &bindings);
    }
}

static void write_scanner(struct arena *arena, struct text *out,
                          const struct c_request *request)
{
    const struct choice choice = choose_scanner(arena, request);
    const char *prefix = arena_printf(arena, "%s_scanner", request->name);
    text_putc(out, '\n');
    struct bindings bindings = write_tables(arena, out, request, &choice, prefix);
    write_walk(out, &choice, &bindings);
    template_write(out, template_small_scan, &bindings);
}

void small_write(struct arena *arena, struct text *out, const struct c_request *request)
{
    struct arena *scratch = arena_new(arena);
    if (request->progmem) {
        const struct bindings bindings = c_frame_bindings(scratch, request);
        template_write(out, template_small_progmem, &bindings);
    }
    write_matcher(scratch, out, request);
    if (request->scanner && !shares_scanner(request))
        write_scanner(scratch, out, request);
    arena_free(scratch);
}
