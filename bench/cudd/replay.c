/* cudd-replay TAPE BYTES plays a tape of BDD operations on CUDD 3.0 and prints the digest of the
 * results. bdd/internal/tape/tape.go defines both. It trusts the tape and needs a little-endian machine.
 *
 * CUDD gets its default table sizes, the benchmark's memory cap as its target, and no reordering.
 * Cubes and permutations are built once for each binding. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "util.h"
#include "cuddInt.h"

enum { NOT, AND, OR, DIFF, XOR, ITE, INTERSECTS, SUBSET, RESTRICT, AND_EXISTS, RENAME, IMAGE, PREIMAGE, CUBE, DROP = 15 };
enum { SAMPLE_INTERVAL = 16 };

typedef struct { uint32_t code, result, f, g, h; } Instruction;

typedef struct {
    uint32_t length, *words;
    DdNode *cube;     /* of these variables and the binding's quantified ones */
    int *permutation; /* from these variables to the binding's other list */
    uint32_t last;    /* the last variable that it moves */
    DdNode *key;      /* stands for it in the cache */
} List;

static DdManager *dd;
static DdNode **held;
static List *lists;
static uint32_t vars;
static uint64_t digest;

static void *need(void *p) {
    if (p == NULL) {
        fputs("cudd-replay: no such file, or out of memory\n", stderr);
        exit(1);
    }
    return p;
}

static DdNode *keep(DdNode *f) {
    cuddRef(need(f));
    return f;
}

/* then keeps a result and releases the function that it was made from. */
static DdNode *then(DdNode *old, DdNode *result) {
    keep(result);
    Cudd_RecursiveDeref(dd, old);
    return result;
}

static DdNode *cube(List *quantified, List *list) {
    if (list->cube == NULL) {
        DdNode *c = keep(held[1]);
        List *both[] = {quantified, list};
        for (int side = 0; side < 2; side++)
            for (uint32_t i = both[side]->length; i-- > 0;)
                c = then(c, Cudd_bddAnd(dd, c, Cudd_bddIthVar(dd, both[side]->words[i])));
        list->cube = c;
    }
    return list->cube;
}

/* move is Cudd_bddPermute, but keeps results between calls and stops below the last variable that
 * moves, as the native kernel does. Without that, CUDD is many times slower on local images. */
static DdNode *move(DdNode *f, List *from) {
    DdNode *node = Cudd_Regular(f);
    if (node->index > from->last) return f;
    /* The entries are tagged with an operation that no tape runs. */
    DdNode *result = cuddCacheLookup2(dd, Cudd_bddIntersect, node, from->key);
    if (result == NULL) {
        DdNode *high = keep(move(cuddT(node), from)), *low = keep(move(cuddE(node), from));
        result = keep(cuddBddIteRecur(dd, dd->vars[from->permutation[node->index]], high, low));
        Cudd_IterDerefBdd(dd, high);
        Cudd_IterDerefBdd(dd, low);
        cuddCacheInsert2(dd, Cudd_bddIntersect, node, from->key, result);
        cuddDeref(result);
    }
    return Cudd_NotCond(result, f != node);
}

static DdNode *permute(DdNode *f, List *from, List *to) {
    if (from->length == 0) return f;
    if (from->permutation == NULL) {
        from->permutation = need(malloc(vars * sizeof(int)));
        for (uint32_t v = 0; v < vars; v++) from->permutation[v] = v;
        for (uint32_t i = 0; i < from->length; i++) {
            from->permutation[from->words[i]] = to->words[i];
            from->last = ddMax(from->last, from->words[i]);
        }
        from->key = keep(Cudd_addConst(dd, 2 + (from - lists)));
    }
    return move(f, from);
}

static DdNode *compute(Instruction in) {
    DdNode *f = held[in.f], *g = held[in.g];
    List *b = in.code >= AND_EXISTS ? &lists[in.h] : NULL;
    switch (in.code) {
    case NOT: return keep(Cudd_Not(f));
    case AND: return keep(Cudd_bddAnd(dd, f, g));
    case OR: return keep(Cudd_bddOr(dd, f, g));
    case DIFF: return keep(Cudd_bddAnd(dd, f, Cudd_Not(g)));
    case XOR: return keep(Cudd_bddXor(dd, f, g));
    case ITE: return keep(Cudd_bddIte(dd, f, g, held[in.h]));
    case INTERSECTS: return keep(held[!Cudd_bddLeq(dd, f, Cudd_Not(g))]);
    case SUBSET: return keep(held[Cudd_bddLeq(dd, f, g)]);
    /* Cudd_bddRestrict would also compare sizes, and so return other functions. */
    case RESTRICT: return keep(g == held[0] ? f : cuddBddRestrictRecur(dd, f, g));
    case AND_EXISTS: return keep(Cudd_bddAndAbstract(dd, f, g, cube(b, b)));
    case RENAME: return keep(permute(f, b + 1, b + 2));
    case IMAGE:
        f = keep(Cudd_bddAndAbstract(dd, f, g, cube(b, b + 1)));
        return then(f, permute(f, b + 2, b + 1));
    case PREIMAGE:
        f = keep(permute(f, b + 1, b + 2));
        return then(f, Cudd_bddAndAbstract(dd, f, g, cube(b, b + 2)));
    case CUBE:
        f = keep(held[1]);
        for (uint32_t i = b->length; i-- > 0;)
            f = then(f, Cudd_bddAnd(dd, f, Cudd_NotCond(Cudd_bddIthVar(dd, b->words[i] >> 1), ~b->words[i] & 1)));
        return f;
    }
    abort();
}

static void mix(uint64_t word) { digest = (digest ^ word) * 0x100000001b3; }

static void mixLeastModel(DdNode *f) {
    while (f != held[1]) {
        DdNode *low = Cudd_NotCond(Cudd_E(f), Cudd_IsComplement(f));
        if (low == held[0]) mix(Cudd_NodeReadIndex(f) + 4);
        f = low != held[0] ? low : Cudd_NotCond(Cudd_T(f), Cudd_IsComplement(f));
    }
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: cudd-replay TAPE BYTES\n", stderr);
        return 2;
    }
    FILE *file = need(fopen(argv[1], "rb"));
    fseek(file, 0, SEEK_END);
    size_t size = ftell(file);
    rewind(file);
    uint32_t *word = need(malloc(size)), *end = word + fread(word, 4, size / 4, file);

    vars = *word++;
    held = need(calloc(*word++, sizeof *held));
    uint32_t count = *word++;
    lists = need(calloc(count + 1, sizeof *lists));
    for (uint32_t i = 0; i < count; i++) {
        lists[i] = (List){.length = *word, .words = word + 1};
        word += 1 + *word;
    }
    dd = need(Cudd_Init(vars, 0, CUDD_UNIQUE_SLOTS, CUDD_CACHE_SLOTS, strtoull(argv[2], NULL, 10)));
    held[0] = Cudd_ReadLogicZero(dd);
    held[1] = Cudd_ReadOne(dd);

    for (size_t i = 0; word < end; i++, word += 5) {
        Instruction in = {word[0], word[1], word[2], word[3], word[4]};
        if (in.code == DROP) {
            Cudd_IterDerefBdd(dd, held[in.result]);
            continue;
        }
        DdNode *f = held[in.result] = compute(in);
        if (f == held[0]) mix(1);
        else if (f == held[1]) mix(2);
        else if (i % SAMPLE_INTERVAL == 0) mixLeastModel(f);
        else mix(3);
    }
    printf("%016" PRIx64 " %d collections\n", digest, Cudd_ReadGarbageCollections(dd));
    return 0;
}
