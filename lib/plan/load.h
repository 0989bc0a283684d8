/* What a party brings, a vehicle carries or has room for: seats, and each further kind of load.
 * All kinds are added and compared at once, as 16-bit lanes of two words. No amount is above
 * KARRI_MAX_CAPACITY, so the sum of two never reaches a lane's top bit. */
#ifndef LIB_PLAN_LOAD_H
#define LIB_PLAN_LOAD_H

#include <karri/karri.h>
#include <stdbool.h>

enum { SEATS = 0, LOAD_LANES = 1 + KARRI_LOAD_KINDS };

/* A private party's seats have this added, so that a vehicle with it aboard is full to any search.
 */
enum { PRIVATE_PARTY = 0x4000 };
_Static_assert(PRIVATE_PARTY > KARRI_MAX_CAPACITY, "a private party fills any vehicle");

typedef union load {
    uint16_t of[LOAD_LANES]; /* SEATS, then the host's kinds */
    uint64_t words[2];
} load;

static inline load load_plus(load a, load b)
{
    return (load){.words = {a.words[0] + b.words[0], a.words[1] + b.words[1]}};
}

static inline load load_minus(load a, load b)
{
    return (load){.words = {a.words[0] - b.words[0], a.words[1] - b.words[1]}};
}

/* A lane borrows from its top bit exactly if its amount is above the capacity. */
static inline bool load_fits(load amount, load capacity)
{
    const uint64_t top_bits = UINT64_C(0x8000800080008000);
    return (((capacity.words[0] | top_bits) - amount.words[0]) &
            ((capacity.words[1] | top_bits) - amount.words[1]) & top_bits) == top_bits;
}

static inline bool load_is_private(load amount)
{
    return amount.of[SEATS] & PRIVATE_PARTY;
}

/* What is really carried. */
static inline load without_privacy(load amount)
{
    return load_minus(amount, (load){.of = {amount.of[SEATS] & PRIVATE_PARTY}});
}

static inline load seats_of(load amount)
{
    return (load){.of = {amount.of[SEATS]}};
}

static inline bool load_is_only_seats(load amount)
{
    return load_fits(amount, seats_of(amount));
}

/* A bit for each lane that is not 0. */
static inline uint16_t lanes_in_use(load amount)
{
    unsigned bits = 0;
    for (int lane = 0; lane < LOAD_LANES; lane++)
        bits |= (unsigned)(amount.of[lane] != 0) << lane;
    return (uint16_t)bits;
}

/* From and to the two fields of a public struct. */
static inline load load_of(uint32_t seats, const uint32_t kinds[KARRI_LOAD_KINDS])
{
    load amount = {.of = {(uint16_t)seats}};
    for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
        amount.of[1 + kind] = (uint16_t)kinds[kind];
    return amount;
}

static inline void load_spell_out(load amount, uint32_t *seats, uint32_t kinds[KARRI_LOAD_KINDS])
{
    *seats = without_privacy(amount).of[SEATS];
    for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
        kinds[kind] = amount.of[1 + kind];
}

#endif
