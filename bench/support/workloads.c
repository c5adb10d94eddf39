#include "bench/support/workloads.h"

#include "bench/support/measure.h"
#include "bench/support/texts.h"
#include "dfa/minimize.h"
#include "tests/support/compile.h"
#include "tests/support/corpus.h"

#include <string.h>

enum { SUBJECT_SIZE = 4 << 20 };

#define UTF8                                                                           \
    "(?:[\\x00-\\x7f]|[\\xc2-\\xdf][\\x80-\\xbf]|\\xe0[\\xa0-\\xbf][\\x80-\\xbf]|"     \
    "[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf]{2}|\\xed[\\x80-\\x9f][\\x80-\\xbf]|"         \
    "\\xf0[\\x90-\\xbf][\\x80-\\xbf]{2}|[\\xf1-\\xf3][\\x80-\\xbf]{3}|"                \
    "\\xf4[\\x80-\\x8f][\\x80-\\xbf]{2})*"
#define DECIMAL "-?\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?"
#define JSON_ESCAPE "\\\\(?:[\"\\\\/bfnrt]|u[0-9a-fA-F]{4})"
#define EMAIL "[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\\.[A-Za-z]{2,}"
#define ADDRESSES "ann.lee@example|bob@localhost|@everyone|j_doe@mail.x"
#define LOG_WORDS "error|warning|fatal|panic|timeout"
#define NAMES "Sherlock|Watson|Lestrade|Moriarty|Adler|Hudson|Mycroft|Baker"
#define BASES "A|C|G|T"

struct recipe {
    const char *name;
    const char *pattern;    /* %s stands for the samples */
    const char *possessive; /* for PCRE2, if it differs */
    text_function *add;
    const char *samples; /* with bars between them */
    const char *opening;
    const char *ending;
    enum workload_group group;
    uint32_t word_count; /* so many words of the dictionary are the samples */
    uint32_t modulus;    /* the language is the multiples of this, in decimal */
    bool search;
};

static const struct recipe recipes[] = {
    {"UTF-8, mixed", UTF8, UTF8 "+", add_mixed_utf8, .ending = "."},
    {"UTF-8, western", UTF8, UTF8 "+", add_western_utf8, .ending = "."},
    {"integers", "\\d+(?:,\\d+)*", "\\d++(?:,\\d++)*+", add_integer, .ending = "0"},
    {"decimals", DECIMAL "(?:, ?" DECIMAL ")*", DECIMAL "(?:, ?" DECIMAL ")*+",
     add_decimal, .ending = "0"},
    {"quoted string", "\"(?:[^\"\\\\]|\\\\.)*\"", "\"(?:[^\"\\\\]++|\\\\.)*+\"",
     add_dense_escapes, .opening = "\"", .ending = "\""},
    {"JSON string", "\"(?:[^\"\\\\\\x00-\\x1f]|" JSON_ESCAPE ")*\"",
     "\"(?:[^\"\\\\\\x00-\\x1f]++|" JSON_ESCAPE ")*+\"", add_sparse_escapes,
     .opening = "\"", .ending = "\""},
    {"literal", "%s", NULL, add_prose, "needle", .ending = "needle", .search = true},
    {"literal, caseless", "(?i)\\b%s\\b", NULL, add_prose, "sherlock holmes",
     .ending = "Sherlock Holmes", .search = true},
    {"5 keywords", "%s", NULL, add_prose, LOG_WORDS, .ending = "panic", .search = true},
    {"8 names", "\\b(?:%s)\\b", NULL, add_prose, NAMES, .ending = "Adler",
     .search = true},
    {"e-mail", EMAIL, NULL, add_prose, ADDRESSES, .ending = "a@b.org", .search = true},
    {"e-mail, counted", "\\b[\\w.+-]{1,32}@(?:[a-z0-9-]+\\.)+[a-z]{2,6}\\b", NULL,
     add_prose, ADDRESSES, .ending = "a@b.org", .search = true},
    {"DNA motif", "GATTACAGAT", NULL, add_sample, BASES, .ending = "GATTACAGAT",
     .search = true},
    {"DNA motif, gapped", "TATA[AT]A[AT]..[AG]GC", NULL, add_sample, BASES,
     .ending = "TATAAAACCAGC", .search = true},

    {"20 words", "%s", NULL, add_prose, .group = GROUP_LARGE, .word_count = 20,
     .search = true},
    {"100 words", "%s", NULL, add_prose, .group = GROUP_LARGE, .word_count = 100,
     .search = true},
    {"400 words", "%s", NULL, add_prose, .group = GROUP_LARGE, .word_count = 400,
     .search = true},
    {"a run of 200 words", "(?:%s)*", "(?:%s)*+", add_sample, .group = GROUP_LARGE,
     .word_count = 200},
    {"13th letter from the end", "[ab]*a[ab]{12}", NULL, add_sample, "a|b",
     .ending = "abbbbbbbbbbbb", .group = GROUP_LARGE},
    {"multiples of 101", NULL, NULL, add_sample, "0|1|2|3|4|5|6|7|8|9",
     .group = GROUP_LARGE, .modulus = 101},
    {"multiples of 307", NULL, NULL, add_sample, "0|1|2|3|4|5|6|7|8|9",
     .group = GROUP_LARGE, .modulus = 307},

    {"literal in its own pieces", "needle", NULL, add_sample,
     "needl|eedle|nee|neeele|n", .ending = "needle", .group = GROUP_HOSTILE,
     .search = true},
    {"string of escapes", "\"(?:[^\"\\\\]|\\\\.)*\"", "\"(?:[^\"\\\\]++|\\\\.)*+\"",
     add_sample, "\\\"|\\\\|a", "\"", "\"", GROUP_HOSTILE, .search = false},
    {"e-mail among at signs", EMAIL, NULL, add_sample, "a@b |ab@c.d |x.y@zz |@",
     .ending = " a@b.org", .group = GROUP_HOSTILE, .search = true},
};

size_t workload_count(void)
{
    return COUNT_OF(recipes);
}

const char *workload_name(size_t index)
{
    return recipes[index].name;
}

/* Words of six letters or more, spread evenly over the dictionary. */
static const char *pick_words(struct arena *arena, word_vec dictionary, uint32_t count)
{
    struct text words = text_make(arena);
    for (size_t i = 0; i < count; i++) {
        size_t at = i * dictionary.count / count;
        while (strlen(dictionary.items[at]) < 6)
            at++;
        text_printf(&words, "%s%s", i ? "|" : "", dictionary.items[at]);
    }
    return text_string(&words);
}

static word_vec split_samples(struct arena *arena, const char *samples)
{
    word_vec words = {0};
    for (char *rest = arena_copy(arena, samples, strlen(samples) + 1, 1); *rest;)
        VEC_PUSH(arena, &words, cut_field(&rest, '|'));
    return words;
}

static const char *fill_in(struct arena *arena, const char *pattern,
                           const char *samples)
{
    const char *gap = pattern ? strstr(pattern, "%s") : NULL;
    return gap ? arena_printf(arena, "%.*s%s%s", (int)(gap - pattern), pattern, samples,
                              gap + 2)
               : pattern;
}

/* No two of its states ever meet, so no guess at a state comes right. */
static const struct dfa *multiples_of(struct arena *arena, uint32_t modulus)
{
    uint32_t keys[BYTE_COUNT] = {0};
    for (uint32_t digit = 0; digit < 10; digit++)
        keys['0' + digit] = digit + 1;
    const struct alphabet alphabet =
        alphabet_from_keys(arena, keys, 11, BYTE_COUNT, NULL);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < modulus; state++) {
        for (uint32_t digit = 0; digit < 10; digit++)
            dfa_add_arc(&builder, digit + 1, (state * 10 + digit) % modulus);
        dfa_end_state(&builder, state == 0);
    }
    return dfa_minimize(arena, dfa_finish(&builder, &alphabet, 0));
}

static void make_multiple(struct text *number, uint32_t modulus)
{
    uint64_t rest = 0;
    for (size_t i = 0; i < number->size; i++)
        rest = (rest * 10 + (uint64_t)(number->data[i] - '0')) % modulus;
    text_printf(number, "%06u", (unsigned)(modulus - rest * 1000000 % modulus));
}

static state_id next_on(const struct dfa *dfa, state_id state, char byte)
{
    return dfa_next(dfa, state, dfa->alphabet.class_of[(unsigned char)byte]);
}

/* Turns every match of a search into a near miss, by repeating an earlier byte in
 * place of its last. */
static void spoil_matches(struct text *subject, const struct dfa *dfa)
{
    state_id state = dfa->start;
    for (size_t i = 0; i < subject->size; i++) {
        for (size_t back = i;
             back > 0 && dfa_accept(dfa, next_on(dfa, state, subject->data[i]));)
            subject->data[i] = subject->data[--back];
        state = next_on(dfa, state, subject->data[i]);
    }
}

static struct text write_subject(struct arena *arena, const struct recipe *recipe,
                                 struct author author, const struct dfa *dfa)
{
    struct text subject = text_make(arena);
    author.out = &subject;
    text_puts(&subject, recipe->opening ? recipe->opening : "");
    while (subject.size < SUBJECT_SIZE)
        recipe->add(&author);
    if (recipe->search)
        spoil_matches(&subject, dfa);
    if (recipe->modulus)
        make_multiple(&subject, recipe->modulus);
    else if (recipe->ending)
        text_puts(&subject, recipe->ending);
    else
        add_sample(&author);
    text_string(&subject);
    return subject;
}

struct workload workload_make(struct arena *arena, size_t index)
{
    const struct recipe *recipe = &recipes[index];
    struct author author = {.random = {index}, .dictionary = dictionary_read(arena)};
    const char *samples = recipe->word_count
                              ? pick_words(arena, author.dictionary, recipe->word_count)
                          : recipe->samples ? recipe->samples
                                            : "";
    author.samples = split_samples(arena, samples);
    struct language language = {.pattern = fill_in(arena, recipe->pattern, samples),
                                .possessive =
                                    fill_in(arena, recipe->possessive, samples),
                                .search = recipe->search};
    language.dfa = recipe->modulus  ? multiples_of(arena, recipe->modulus)
                   : recipe->search ? compile_search(arena, language.pattern)
                                    : compile_whole(arena, language.pattern);
    if (!language.dfa)
        bench_fail("%s: %s", recipe->name, arena_run(arena)->failure.message);
    return (struct workload){recipe->name, recipe->group, language,
                             write_subject(arena, recipe, author, language.dfa)};
}
