#include "emit/template.h"

#include <inttypes.h>
#include <string.h>

void bind_text(struct bindings *bindings, const char *key, const char *value)
{
    VEC_PUSH(bindings->arena, &bindings->list, (struct binding){key, value});
}

void bind_number(struct bindings *bindings, const char *key, uint64_t value)
{
    bind_text(bindings, key, arena_printf(bindings->arena, "%" PRIu64, value));
}

void bind_flag(struct bindings *bindings, const char *key, bool value)
{
    bind_text(bindings, key, value ? "1" : "");
}

/* The value of the key that starts at `key` and ends before `}` or a newline. */
static const char *look_up(const struct bindings *bindings, const char *key)
{
    const size_t size = strcspn(key, "}\n");
    for (uint32_t i = bindings->list.count; i-- > 0;) {
        const struct binding *binding = &bindings->list.items[i];
        if (strncmp(binding->key, key, size) == 0 && binding->key[size] == '\0')
            return binding->value;
    }
    return NULL;
}

static bool holds(const struct bindings *bindings, const char *condition)
{
    const bool negated = *condition == '!';
    const char *value = look_up(bindings, condition + negated);
    return (value && *value) != negated;
}

static void write_line(struct text *out, const char *at, const char *end,
                       const struct bindings *bindings)
{
    while (at < end) {
        if (at[0] != '$' || at[1] != '{') {
            text_putc(out, *at++);
            continue;
        }
        const size_t size = strcspn(at, "}\n") + 1;
        const char *value = look_up(bindings, at + 2);
        if (!value)
            run_fail(arena_run(out->arena), FAILURE_INTERNAL,
                     "a template's %.*s has no value", (int)size, at);
        text_puts(out, value);
        at += size;
    }
}

static bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

/* `hidden` has a bit for each open `if`, set while its lines are left out. */
static uint64_t obey(const char *directive, uint64_t hidden,
                     const struct bindings *bindings)
{
    if (starts_with(directive, "if "))
        return hidden << 1 | !holds(bindings, directive + strlen("if "));
    if (starts_with(directive, "else\n"))
        return hidden ^ 1;
    if (starts_with(directive, "end\n"))
        return hidden >> 1;
    return hidden;
}

void template_write(struct text *out, const char *template_text,
                    const struct bindings *bindings)
{
    uint64_t hidden = 0;
    for (const char *line = template_text; *line;) {
        const char *end = line + strcspn(line, "\n");
        end += *end == '\n';
        const char *content = line + strspn(line, " ");
        if (starts_with(content, "//@"))
            hidden = obey(content + strlen("//@"), hidden, bindings);
        else if (hidden == 0)
            write_line(out, line, end, bindings);
        line = end;
    }
}
