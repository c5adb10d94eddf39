#include "tests/support/flash.h"

#include "tests/support/shell.h"

#include <stdio.h>
#include <stdlib.h>

#define COMPILER "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb"

/* No two functions may share code, as they could not in files of their own. */
#define FLAGS "-Os -ffunction-sections -fdata-sections -fno-ipa-icf"

static const char link_script[] = "SECTIONS { .text : { all.o(.text*) *(.text*) "
                                  "all.o(.rodata*) *(.rodata* .data*) }\n"
                                  "/DISCARD/ : { *(.ARM.exidx*) } }\n";

/* Prints two numbers a function: its bytes in hexadecimal, and the helpers linked with
 * it. */
static const char link_each[] =
    "library=$(" COMPILER " -print-libgcc-file-name) && i=0 && "
    "while [ $i -lt $count ]; do "
    "arm-none-eabi-ld -T script --gc-sections -e m${i}_match all.o $library "
    "-o image -Map map --fatal-warnings || exit; "
    "awk '/^.text/ { size = $3 } size && /^ .text.*libgcc/ { helpers++ } "
    "END { print size, helpers + 0 }' map; "
    "i=$((i + 1)); done";

const struct flash *flash_measure(struct arena *arena, const struct text *source,
                                  const char *generator, unsigned count)
{
    const char *directory = directory_make(arena);
    file_write(arena_printf(arena, "%s/source", directory), source->data, source->size);
    file_write(arena_printf(arena, "%s/script", directory), link_script,
               sizeof link_script - 1);
    const struct outcome outcome =
        shell(arena, "cd %s && %s && " COMPILER " " FLAGS " -c all.c && count=%u && %s",
              shell_quote(arena, directory),
              generator ? arena_printf(arena, "%s -o all.c source", generator)
                        : "mv source all.c",
              count, link_each);
    directory_remove(arena, directory);
    if (outcome.status != 0) {
        fprintf(stderr, "%.2000s", outcome.err.data);
        return NULL;
    }

    struct flash *sizes = NEW_ARRAY(arena, struct flash, count);
    const char *rest = outcome.out.data;
    for (unsigned i = 0; i < count; i++) {
        char *end;
        sizes[i].bytes = (unsigned)strtoul(rest, &end, 16);
        sizes[i].has_helpers = strtoul(end, &end, 10) > 0;
        rest = end;
    }
    return sizes;
}
