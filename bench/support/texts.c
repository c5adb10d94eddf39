#include "bench/support/texts.h"

#include "bench/support/measure.h"
#include "tests/support/corpus.h"
#include "tests/support/shell.h"

#include <string.h>

#define DICTIONARY "/usr/share/dict/american-english"

word_vec dictionary_read(struct arena *arena)
{
    const struct file_content file = file_read(arena, DICTIONARY);
    if (!file.data)
        bench_fail("cannot read " DICTIONARY);
    word_vec words = {0};
    for (char *rest = arena_copy(arena, file.data, file.size + 1, 1); *rest;) {
        const char *word = cut_field(&rest, '\n');
        if (word[strspn(word, "abcdefghijklmnopqrstuvwxyz")] == '\0')
            VEC_PUSH(arena, &words, word);
    }
    return words;
}

static uint32_t below(struct author *author, uint32_t bound)
{
    return random_below(&author->random, bound);
}

static const char *any_of(struct author *author, word_vec words)
{
    return words.items[below(author, words.count)];
}

/* Half of all words are a few short ones, as in English. */
static const char *any_word(struct author *author)
{
    static const char *const common[] = {"the", "the", "the", "of", "of",   "and",
                                         "and", "to",  "a",   "in", "that", "is",
                                         "was", "he",  "for", "it", "with", "as",
                                         "his", "on",  "be",  "at", "by",   "not"};
    return below(author, 2) ? common[below(author, COUNT_OF(common))]
                            : any_of(author, author->dictionary);
}

/* A sample that is cut short, or has one letter changed. */
static void add_near_miss(struct author *author)
{
    struct text *out = author->out;
    const size_t start = out->size;
    add_sample(author);
    const size_t place = start + below(author, (uint32_t)(out->size - start));
    if (below(author, 2))
        out->size = place + 1;
    out->data[place] = (char)('a' + below(author, 26));
}

void add_prose(struct author *author)
{
    struct text *out = author->out;
    const size_t start = out->size;
    for (uint32_t left = 4 + below(author, 20); left > 0; left--) {
        if (author->samples.count > 0 && below(author, 64) == 0)
            add_near_miss(author);
        else
            text_puts(out, any_word(author));
        text_puts(out, left == 1 ? "." : below(author, 12) ? "" : ",");
        text_putc(out, below(author, 12) ? ' ' : '\n');
    }
    if (out->data[start] >= 'a' && out->data[start] <= 'z')
        out->data[start] -= 'a' - 'A';
}

/* A code point of `size` bytes, from 2 to 4. */
static void add_code_point(struct author *author, unsigned size)
{
    static const uint32_t first[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    static const uint32_t end[] = {[2] = 0x800, [3] = 0xd800, [4] = 0x110000};
    const uint32_t point = first[size] + below(author, end[size] - first[size]);
    text_putc(author->out, (char)(0xff00U >> size | point >> 6 * (size - 1)));
    for (unsigned left = size - 1; left-- > 0;)
        text_putc(author->out, (char)(0x80 | (point >> 6 * left & 0x3f)));
}

void add_mixed_utf8(struct author *author)
{
    static const unsigned sizes[] = {1, 1, 1, 1, 1, 1, 2, 2, 3, 4};
    const unsigned size = sizes[below(author, COUNT_OF(sizes))];
    if (size == 1)
        text_putc(author->out, (char)(' ' + below(author, 95)));
    else
        add_code_point(author, size);
}

void add_western_utf8(struct author *author)
{
    text_puts(author->out, any_word(author));
    if (below(author, 8) == 0)
        add_code_point(author, below(author, 8) ? 2 : 3);
    text_putc(author->out, ' ');
}

static void add_digits(struct author *author, uint32_t most)
{
    for (uint32_t left = 1 + below(author, most); left > 0; left--)
        text_putc(author->out, (char)('0' + below(author, 10)));
}

void add_integer(struct author *author)
{
    add_digits(author, 9);
    text_putc(author->out, ',');
}

void add_decimal(struct author *author)
{
    text_puts(author->out, below(author, 4) ? "" : "-");
    add_digits(author, 6);
    if (below(author, 2)) {
        text_putc(author->out, '.');
        add_digits(author, 6);
    }
    if (below(author, 6) == 0) {
        text_puts(author->out, below(author, 2) ? "e" : "E-");
        add_digits(author, 2);
    }
    text_puts(author->out, below(author, 3) ? "," : ", ");
}

static void add_quoted_word(struct author *author, uint32_t words_per_escape)
{
    static const char *const escapes[] = {"\\n", "\\\"", "\\\\", "\\t", "\\u00e9"};
    text_puts(author->out, any_word(author));
    text_puts(author->out, below(author, words_per_escape)
                               ? " "
                               : escapes[below(author, COUNT_OF(escapes))]);
}

void add_dense_escapes(struct author *author)
{
    add_quoted_word(author, 2);
}

void add_sparse_escapes(struct author *author)
{
    add_quoted_word(author, 32);
}

void add_sample(struct author *author)
{
    text_puts(author->out, any_of(author, author->samples));
}
