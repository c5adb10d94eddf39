#include "cli/commands.h"

#include <inttypes.h>

enum { DEFAULT_LIMIT = 100 };

struct listing {
    const struct job *job;
    const hdfa_automaton *automaton;
    uint64_t room;
    bool has_more;
};

static const char *rule_label(const hdfa_automaton *automaton, int rule)
{
    return rule == 0 ? "-" : hdfa_rule_name(automaton, rule);
}

static bool print_error(void *user, const hdfa_string *error)
{
    struct listing *listing = user;
    listing->has_more = listing->room == 0;
    if (listing->has_more)
        return false;
    listing->room--;
    console_clear(listing->job->console);
    printf("%c\t%s", error->result_rule != 0 ? '+' : '-', error->escaped);
    if (job_has(listing->job, OPTION_SHOW_RULE))
        printf("\t%s\t%s", rule_label(listing->automaton, error->rule),
               rule_label(listing->automaton, error->result_rule));
    putchar('\n');
    return !ferror(stdout);
}

enum exit_code run_errors(const struct job *job)
{
    const struct arguments *arguments = job->arguments;
    if (job_reduction(job) != HDFA_HYPER)
        return console_fail(job->console,
                            "errors is about the hyper result; --reduce %s makes none",
                            arguments->texts[OPTION_REDUCE]);
    hdfa_automaton *automaton = NULL;
    enum exit_code code = job_compile(job, &job->inputs[0], &automaton);
    if (code != EXIT_DONE)
        return code;

    const uint64_t limit =
        job_has(job, OPTION_LIMIT) ? arguments->numbers[OPTION_LIMIT] : DEFAULT_LIMIT;
    struct listing listing = {.job = job, .automaton = automaton, .room = limit};
    code = job_check(job, hdfa_list_errors(automaton, print_error, &listing));
    if (listing.has_more)
        console_warn(job->console,
                     "only the first %" PRIu64
                     " errors are listed; --limit gives more, "
                     "and stats counts them",
                     limit);
    return code;
}
