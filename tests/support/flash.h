/* The flash that functions take on Cortex-M0 at -Os. */
#ifndef TESTS_SUPPORT_FLASH_H
#define TESTS_SUPPORT_FLASH_H

#include "base/text.h"

struct flash {
    unsigned bytes;   /* code, constants and helpers, once linked with --gc-sections */
    bool has_helpers; /* from the compiler's library */
};

/* `source` defines m0_match, m1_match and so on; each is linked on its own. It is
 * first passed through `generator`, a command that takes `-o OUT IN`, unless that
 * is NULL. Returns NULL, and prints why, if a tool fails. */
const struct flash *flash_measure(struct arena *arena, const struct text *source,
                                  const char *generator, unsigned count);

#endif
