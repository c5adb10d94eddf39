/* Prints the tokens of the C source on standard input: rule, offset and text. */
#include "token.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const rule_names[] = {
    [token_RULE_SPACE] = "SPACE",         [token_RULE_COMMENT] = "COMMENT",
    [token_RULE_DIRECTIVE] = "DIRECTIVE", [token_RULE_KEYWORD] = "KEYWORD",
    [token_RULE_TYPE] = "TYPE",           [token_RULE_QUALIFIER] = "QUALIFIER",
    [token_RULE_NAME] = "NAME",           [token_RULE_NUMBER] = "NUMBER",
    [token_RULE_STRING] = "STRING",       [token_RULE_CHARACTER] = "CHARACTER",
    [token_RULE_OPERATOR] = "OPERATOR",   [token_RULE_OTHER] = "OTHER"};

/* The caller frees the result. NULL on failure. */
static char *read_all(FILE *file, size_t *size)
{
    char *text = NULL;
    *size = 0;
    for (size_t capacity = 4096; !ferror(file); capacity *= 2) {
        char *larger = realloc(text, capacity);
        if (!larger)
            break;
        text = larger;
        *size += fread(text + *size, 1, capacity - *size, file);
        if (feof(file))
            return text;
    }
    free(text);
    return NULL;
}

int main(void)
{
    size_t size;
    char *text = read_all(stdin, &size);
    if (!text) {
        perror("tokenize");
        return EXIT_FAILURE;
    }
    /* SPACE and OTHER take any byte between them, so each scan finds a token. */
    for (size_t at = 0, length; at < size; at += length) {
        const int rule = token_scan(text + at, size - at, &length);
        if (rule != token_RULE_SPACE)
            printf("%-9s %zu %.*s\n", rule_names[rule], at, (int)length, text + at);
    }
    free(text);
    return EXIT_SUCCESS;
}
