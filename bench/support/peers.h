/* Input for re2c and Ragel. Each writer adds the source of one function,
 *
 *     bool NAME(const void *data, size_t size)
 *
 * which tells whether the whole subject matches. A file may hold several. */
#ifndef BENCH_SUPPORT_PEERS_H
#define BENCH_SUPPORT_PEERS_H

#include "base/text.h"
#include "dfa/dfa.h"

/* How a matcher of re2c's finds the end of its subject. */
enum re2c_end {
    RE2C_BOUNDED,   /* it checks before each read, as ours and Ragel's do */
    RE2C_TERMINATED /* it is promised a NUL at data[size], which is faster */
};

/* re2c reads no automata, so each state becomes a block of one-byte rules. Its
 * output has the shape that re2c gives a pattern, less the saving of positions. */
void re2c_write_dfa(struct text *out, const char *name, const struct dfa *dfa,
                    enum re2c_end end);

/* As a state chart. */
void ragel_write_dfa(struct text *out, const char *name, const struct dfa *dfa);

/* `pattern` is in the peer's own syntax. re2c's matcher is RE2C_BOUNDED, and
 * rejects the empty subject. */
void re2c_write_pattern(struct text *out, const char *name, const char *pattern);
void ragel_write_pattern(struct text *out, const char *name, const char *pattern);

#endif
