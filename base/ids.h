/* The numbers that every stage shares. */
#ifndef BASE_IDS_H
#define BASE_IDS_H

#include <stdint.h>

typedef uint32_t state_id;
typedef uint32_t class_id;

/* The rule that accepts a string, from 1; 0 if none does. */
typedef uint32_t rule_id;

#endif
