/* A 64-bit hash that is the same on every platform. Stored fingerprints depend on it. */
#ifndef LIB_NETWORK_HASH_H
#define LIB_NETWORK_HASH_H

#include <stddef.h>
#include <stdint.h>

/* Takes in one word: a step of SplitMix64 from the state `hash` xor `word`. */
static inline uint64_t hash_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) + UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    hash = (hash ^ hash >> 27) * UINT64_C(0x94d049bb133111eb);
    return hash ^ hash >> 31;
}

/* Up to eight bytes as a little-endian word, padded with zeros. */
static inline uint64_t word_of_text(const char *chars, size_t length)
{
    const unsigned char *b = (const unsigned char *)chars;
    if (length >= 8) /* one load, where the compiler can */
        return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
               (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
               (uint64_t)b[7] << 56;
    uint64_t word = 0;
    while (length-- > 0)
        word = word << 8 | b[length];
    return word;
}

/* Takes in the bytes, a word at a time. */
static inline uint64_t hash_text(uint64_t hash, const char *chars, size_t length)
{
    for (size_t start = 0; start < length; start += 8)
        hash = hash_word(hash, word_of_text(chars + start, length - start));
    return hash;
}

#endif
