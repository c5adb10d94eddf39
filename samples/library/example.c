/* Compiles a pattern with libhyperdfa, reports on it, and tries it on subjects.
 *
 *     cc example.c $(pkg-config --cflags --libs hyperdfa) -o example
 *     ./example '[0-9]{3,}' 12 345
 *
 * With no subject, it prints the matcher as C. The file is valid C++ too. */
#include <hyperdfa.h>

#include <inttypes.h>
#include <string.h>

static hdfa_status try_subjects(hdfa_automaton *automaton, char *const *subjects)
{
    const hdfa_stats *stats = NULL;
    const hdfa_matcher *matcher = NULL;
    hdfa_status status = hdfa_get_stats(automaton, &stats);
    if (status == HDFA_OK)
        status = hdfa_get_matcher(automaton, &matcher);
    if (status != HDFA_OK)
        return status;

    printf("%" PRIu64 " states; the minimal DFA has %" PRIu64 "\n", stats->exact_states,
           stats->minimal_states);
    for (; *subjects; subjects++)
        printf("%s: %s\n", *subjects,
               hdfa_match(matcher, *subjects, strlen(*subjects)) ? "yes" : "no");
    return HDFA_OK;
}

static hdfa_status run(hdfa_context *context, const char *pattern,
                       char *const *subjects)
{
    hdfa_automaton *automaton = NULL;
    hdfa_status status = hdfa_set(context, HDFA_MAX_MEMORY, UINT64_C(64) << 20);
    if (status == HDFA_OK)
        status = hdfa_compile(context, HDFA_INPUT_PATTERN, pattern, strlen(pattern),
                              &automaton);
    if (status != HDFA_OK)
        return status;
    return *subjects ? try_subjects(automaton, subjects)
                     : hdfa_write(automaton, HDFA_FORMAT_C, hdfa_file_sink, stdout);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: example PATTERN [SUBJECT...]\n", stderr);
        return 2;
    }
    hdfa_context *context = hdfa_context_new();
    if (!context)
        return 3;
    const hdfa_status status = run(context, argv[1], argv + 2);
    if (status != HDFA_OK)
        fprintf(stderr, "example: %s\n", hdfa_error(context)->message);
    hdfa_context_free(context); /* and with it, the automaton and its matcher */
    return status == HDFA_OK ? 0 : 2;
}
