/* match: judges each line as one subject, in constant memory. The start of a line
 * that outgrows the buffer waits in a temporary file until its verdict is known. */
#include "cli/commands.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 16 };

struct search {
    const struct job *job;
    const hdfa_automaton *automaton;
    const hdfa_matcher *matcher;
    const char *name; /* of the file being read */
    uint64_t lines;   /* that it has had so far */
    uint64_t selected;
    hdfa_stream subject;
    FILE *spill; /* the start of the line, or NULL */
    bool has_explained_crlf;
};

static void print_name(const struct search *search)
{
    if (search->job->file_count > 1)
        printf("%s:", search->name);
}

static bool print_spill(FILE *spill)
{
    char piece[BUFSIZ];
    if (fflush(spill) != 0)
        return false;
    rewind(spill);
    for (size_t size; (size = fread(piece, 1, sizeof piece, spill)) > 0;)
        fwrite(piece, 1, size, stdout);
    return !ferror(spill);
}

static bool print_line(const struct search *search, int rule, const char *data,
                       size_t size)
{
    print_name(search);
    if (rule != 0 && job_has(search->job, OPTION_SHOW_RULE))
        printf("%s\t", hdfa_rule_name(search->automaton, rule));
    if (search->spill && !print_spill(search->spill))
        return false;
    fwrite(data, 1, size, stdout);
    putchar('\n');
    return true;
}

static void warn_at_line(const struct search *search, const char *message)
{
    const hdfa_diagnostic warning = {
        .message = message, .file = search->name, .line = (size_t)search->lines + 1};
    console_report(search->job->console, &warning);
}

/* Feeds the end of a line, and gives the line's rule. */
static int judge(struct search *search, const char *data, size_t size)
{
    const bool has_return = size > 0 && data[size - 1] == '\r';
    hdfa_stream_feed(&search->subject, data, size - has_return);
    const int without_return = hdfa_stream_match(&search->subject);
    if (!has_return || job_has(search->job, OPTION_CRLF))
        return without_return;
    hdfa_stream_feed(&search->subject, "\r", 1);
    const int rule = hdfa_stream_match(&search->subject);
    if (rule == 0 && without_return != 0 && !search->has_explained_crlf) {
        search->has_explained_crlf = true;
        warn_at_line(search, "the line would match but for its final carriage return, "
                             "which --crlf leaves out");
    }
    return rule;
}

static void start_line(struct search *search)
{
    hdfa_stream_init(&search->subject, search->matcher);
    if (search->spill)
        fclose(search->spill);
    search->spill = NULL;
}

static void check_byte_order_mark(const struct search *search, const char *data,
                                  size_t size)
{
    static const char *const marks[] = {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (size >= strlen(marks[i]) && memcmp(data, marks[i], strlen(marks[i])) == 0)
            warn_at_line(search, "the file starts with a byte order mark, but its "
                                 "lines are matched as bytes, the mark included");
}

static bool end_line(struct search *search, const char *data, size_t size)
{
    if (search->lines == 0 && !search->spill)
        check_byte_order_mark(search, data, size);
    const int rule = judge(search, data, size);
    const bool is_selected = (rule != 0) != job_has(search->job, OPTION_INVERT);
    search->lines++;
    search->selected += is_selected;
    if (is_selected && !job_has(search->job, OPTION_COUNT_LINES) &&
        !print_line(search, rule, data, size))
        return false;
    start_line(search);
    return true;
}

static bool spill(struct search *search, const char *data, size_t size)
{
    hdfa_stream_feed(&search->subject, data, size);
    if (job_has(search->job, OPTION_COUNT_LINES))
        return true;
    if (!search->spill)
        search->spill = tmpfile();
    return search->spill && fwrite(data, 1, size, search->spill) == size;
}

/* Deals with the `*size` bytes in `buffer`, but for an unfinished line, which it
 * moves to the front. Of such a line at least one byte is always kept. */
static bool consume(struct search *search, char *buffer, size_t *size)
{
    const char *line = buffer;
    const char *end = buffer + *size;
    for (const char *newline; (newline = memchr(line, '\n', (size_t)(end - line)));
         line = newline + 1)
        if (!end_line(search, line, (size_t)(newline - line)))
            return false;
    if (end - line == BUFFER_SIZE) {
        if (!spill(search, line, BUFFER_SIZE - 1))
            return false;
        line = end - 1;
    }
    *size = (size_t)(end - line);
    memmove(buffer, line, *size);
    return true;
}

/* Uses `read`, so that lines from a pipe are answered as they come. */
static bool read_lines(struct search *search, int descriptor)
{
    char buffer[BUFFER_SIZE];
    size_t size = 0;
    while (fflush(stdout) == 0 && !ferror(stdout)) {
        const ssize_t got = read(descriptor, buffer + size, sizeof buffer - size);
        if (got <= 0)
            return got == 0 && (size == 0 || end_line(search, buffer, size));
        size += (size_t)got;
        if (!consume(search, buffer, &size))
            return false;
    }
    return true;
}

static enum exit_code search_file(struct search *search, const char *path)
{
    FILE *file = job_open(search->job, path);
    if (!file)
        return EXIT_BAD_INPUT;
    search->name = shown_name(path);
    search->lines = search->selected = 0;
    const bool is_read = read_lines(search, fileno(file));
    if (!is_read)
        console_fail(search->job->console, "cannot match the lines of '%s': %s",
                     search->name, strerror(errno));
    start_line(search);
    job_close(file);
    if (!is_read)
        return EXIT_BAD_INPUT;
    if (job_has(search->job, OPTION_COUNT_LINES)) {
        print_name(search);
        printf("%" PRIu64 "\n", search->selected);
    }
    return search->selected > 0 ? EXIT_DONE : EXIT_NO;
}

enum exit_code run_match(const struct job *job)
{
    hdfa_automaton *automaton = NULL;
    struct search search = {.job = job};
    enum exit_code code = job_compile(job, &job->inputs[0], &automaton);
    if (code == EXIT_DONE)
        code = job_check(job, hdfa_get_matcher(automaton, &search.matcher));
    if (code != EXIT_DONE)
        return code;

    search.automaton = automaton;
    start_line(&search);
    code = search_file(&search, job->file_count > 0 ? job->files[0].text : "-");
    for (size_t i = 1; i < job->file_count; i++) {
        const enum exit_code next = search_file(&search, job->files[i].text);
        if (next != EXIT_NO && code != EXIT_BAD_INPUT)
            code = next;
    }
    return code;
}
