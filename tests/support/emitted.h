/* Compiles emitted C, many matchers to one compiler call, and runs it.
 *
 * Each header and source is included in one file, which tests/targets/driver.c
 * feeds with subjects: whole, as a stream cut in several ways, and to the
 * scanner, as far as the request asks for those. On a host a subject ends at an
 * unmapped page, and an empty one is also passed as NULL. */
#ifndef TESTS_SUPPORT_EMITTED_H
#define TESTS_SUPPORT_EMITTED_H

#include "emit/c.h"
#include "tests/support/subjects.h"

#define STRICT_C99 "-std=c99 -Wall -Wextra -Wconversion -pedantic -Werror"

struct target {
    const char *compiler; /* with any flags; STRICT_C99 is added */
    const char *board;    /* sources and flags for the link; NULL: hosted */
    const char *emulator; /* put before the program's path; or NULL */
};

struct emitted_batch;

struct emitted_batch *emitted_batch_new(struct arena *arena);

/* From now on `write` stands in for c_write_source. */
typedef void source_writer(struct arena *arena, struct text *out,
                           const struct c_request *request, const void *user);
void emitted_set_writer(struct emitted_batch *batch, source_writer *write,
                        const void *user);

/* Writes the matcher, under a name of the batch's choosing. `oracle` gives the
 * right verdicts, and `request.scanner` the right prefixes. A failure is reported
 * with `request.comment`. */
void emitted_add(struct emitted_batch *batch, struct c_request request,
                 const struct dfa *oracle, const subject_vec *subjects);

/* The same, on about `most` subjects that cover the transitions of the oracle,
 * and as many for each candidate, with the edges of its guard. */
void emitted_add_covered(struct emitted_batch *batch, struct c_request request,
                         const struct dfa *oracle, uint32_t most);

/* Asserts that the batch compiles in silence and gives every verdict rightly.
 * With KEEP_EMITTED in the environment, a failure leaves its files behind. */
bool emitted_check(const struct emitted_batch *batch, struct target target);

/* A request, for size, with the one candidate `dfa` behind `guard`. */
struct c_request emitted_request(struct arena *arena, const struct dfa *dfa,
                                 struct length_range guard);

/* Gives the request `count` rules, named R1, R2 and so on. */
void emitted_name_rules(struct arena *arena, struct c_request *request, uint32_t count);

#endif
