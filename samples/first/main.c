/* Says of each argument whether it is a MAC address. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* hyperdfa defines this in mac.c. `--header` would write the declaration too. */
bool mac_match(const void *data, size_t size);

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        printf("%-22s %s\n", argv[i],
               mac_match(argv[i], strlen(argv[i])) ? "matches" : "does not match");
    return 0;
}
