#include "parser/ast.h"

struct node *node_new(struct arena *arena, enum node_kind kind, struct span span,
                      struct node *child)
{
    struct node *node = NEW(arena, struct node);
    node->kind = kind;
    node->span = span;
    return child ? node_append(node, child) : node;
}

struct node *node_append(struct node *parent, struct node *child)
{
    child->previous = parent->last;
    if (parent->last)
        parent->last->next = child;
    else
        parent->first = child;
    parent->last = child;
    if (child->span.end > parent->span.end)
        parent->span.end = child->span.end;
    return parent;
}

struct node *node_set(struct arena *arena, struct span span, struct charset set)
{
    struct node *node = node_new(arena, NODE_SET, span, NULL);
    node->set = set;
    return node;
}

struct node *node_character(struct arena *arena, struct span span, code_point c,
                            enum folding folding)
{
    if (folding != FOLD_NONE) {
        struct charset_builder cases = {.arena = arena};
        charset_add_folded(&cases, c, c, folding);
        return node_set(arena, span, charset_finish(&cases));
    }
    struct node *node = node_new(arena, NODE_SET, span, NULL);
    node->only_range = (struct char_range){c, c};
    node->set = (struct charset){&node->only_range, 1};
    return node;
}
