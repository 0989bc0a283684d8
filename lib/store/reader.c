#include "lib/store/reader.h"

#include "lib/base/disk.h"
#include "lib/base/errors.h"
#include "lib/store/bytes.h"
#include "simd/basics.h"

#include <errno.h>
#include <inttypes.h>

reader reader_on_buffer(const void *buffer, size_t length, const char *name,
                        const karri_allocator *memory, karri_error *error)
{
    return (reader){.memory = memory,
                    .error = error,
                    .name = name,
                    .descriptor = -1,
                    .ahead = buffer,
                    .ahead_count = length,
                    .left = length,
                    .sum = checksum_start()};
}

reader reader_on_file(const char *path, const karri_allocator *memory, karri_error *error)
{
    reader in = reader_on_buffer(NULL, 0, disk_short_name(path), memory, error);
    int failure = disk_open(path, &in.descriptor, &in.left);
    if (failure != 0) {
        in.status = disk_fail(in.name, "read", failure, error);
        return in;
    }
    in.chunk = memory_allocate(memory, STORE_CHUNK, 1);
    reader_allocated(&in, in.chunk != NULL);
    return in;
}

/* Takes up to `count` bytes, or skips them if `target` is NULL. Returns how many. */
static size_t take_some(reader *in, uint8_t *target, uint64_t count)
{
    const bool direct = target && in->ahead_count == 0 && count >= STORE_CHUNK;
    if (in->ahead_count == 0) {
        uint8_t *place = direct ? target : in->chunk;
        in->ahead = place;
        in->ahead_count = (size_t)MIN(in->left, STORE_CHUNK);
        size_t done = 0;
        int failure = disk_read(in->descriptor, place, in->ahead_count, &done);
        if (done < in->ahead_count)
            in->status = disk_fail(in->name, "read", failure ? failure : EIO, in->error);
    }
    size_t step = (size_t)MIN(count, in->ahead_count);
    checksum_add(&in->sum, in->ahead, step);
    if (target && !direct)
        memcpy(target, in->ahead, step);
    in->ahead += step;
    in->ahead_count -= step;
    in->left -= step;
    return step;
}

/* The input must have this much left. */
static void take(reader *in, void *target, uint64_t count)
{
    for (uint64_t done = 0; done < count && in->status != KARRI_ERR_IO;)
        done += take_some(in, target ? (uint8_t *)target + done : NULL, count - done);
}

static karri_status check_kind(const reader *in, const uint8_t *header, stored_kind kind)
{
    static const char *const names[] = {"a stored hierarchy", "a snapshot"};
    const stored_kind other = kind == STORED_HIERARCHY ? STORED_SNAPSHOT : STORED_HIERARCHY;
    if (memcmp(header, stored_magic(other), MAGIC_SIZE) == 0)
        return FAIL(in->error, KARRI_ERR_FORMAT, "%s is %s, not %s", in->name, names[other],
                    names[kind]);
    if (memcmp(header, stored_magic(kind), (size_t)MIN(in->sum.length, MAGIC_SIZE)) != 0)
        return FAIL(in->error, KARRI_ERR_FORMAT, "%s is not %s of libkarri", in->name, names[kind]);
    return KARRI_OK;
}

/* A later version may lay out all that follows its number differently. */
static karri_status check_header(reader *in, const uint8_t *header, stored_kind kind,
                                 uint64_t fingerprint)
{
    const uint64_t length = in->sum.length + in->left;
    const uint64_t version = load_number(header + HEADER_VERSION, 4);
    in->version = (uint32_t)version;
    if (version > stored_version(kind))
        return FAIL(in->error, KARRI_ERR_UNSUPPORTED,
                    "%s has format version %" PRIu64 ", and needs a later release than "
                    "libkarri " KARRI_VERSION,
                    in->name, version);
    if (length < HEADER_SIZE + TRAILER_SIZE)
        return FAIL(in->error, KARRI_ERR_FORMAT, "%s is cut short: it has only %" PRIu64 " bytes",
                    in->name, length);
    if (version == 0 ||
        load_number(header + HEADER_CHECKSUM, 8) != checksum_of(header, HEADER_CHECKSUM))
        return FAIL(in->error, KARRI_ERR_FORMAT, "%s is damaged: its header was altered", in->name);
    const uint64_t claimed = load_number(header + HEADER_LENGTH, 8);
    if (claimed != length)
        return FAIL(in->error, KARRI_ERR_FORMAT, "%s is %s: it has %" PRIu64 " bytes of %" PRIu64,
                    in->name, length < claimed ? "cut short" : "too long", length, claimed);
    if (load_number(header + HEADER_FINGERPRINT, 8) != fingerprint)
        return FAIL(in->error, KARRI_ERR_STALE,
                    "%s was made for another network, or other travel times", in->name);
    return KARRI_OK;
}

void reader_check_header(reader *in, stored_kind kind, uint64_t fingerprint)
{
    uint8_t header[HEADER_SIZE] = {0};
    if (in->status == KARRI_OK)
        take(in, header, MIN(in->left, sizeof header));
    if (in->status == KARRI_OK)
        in->status = check_kind(in, header, kind);
    if (in->status == KARRI_OK)
        in->status = check_header(in, header, kind, fingerprint);
    in->header_passed = in->status == KARRI_OK;
}

bool reader_next_section(reader *in)
{
    if (in->status != KARRI_OK)
        return false;
    take(in, NULL, in->section_left);
    in->section_left = in->left - TRAILER_SIZE;
    if (in->section_left == 0)
        return false;
    get_array(in, in->tag, TAG_SIZE, 1);
    const uint64_t length = get_number(in, 8);
    if (reader_has(in, length, 1))
        in->section_left = length;
    return in->status == KARRI_OK;
}

bool reader_is_at(const reader *in, const char *tag)
{
    return memcmp(in->tag, tag, TAG_SIZE) == 0;
}

bool reader_require_section(reader *in, const char *tag)
{
    return reader_expect(in, reader_next_section(in) && reader_is_at(in, tag),
                         "a section is missing");
}

static void check_trailer(reader *in)
{
    take(in, NULL, in->left - TRAILER_SIZE);
    const uint64_t sum = checksum_value(&in->sum);
    uint8_t trailer[TRAILER_SIZE] = {0};
    take(in, trailer, sizeof trailer);
    if (in->status != KARRI_ERR_IO && load_number(trailer, sizeof trailer) != sum)
        in->status = FAIL(in->error, KARRI_ERR_FORMAT, "%s is damaged: its checksum does not match",
                          in->name);
}

karri_status reader_close(reader *in)
{
    if (in->header_passed)
        check_trailer(in);
    disk_close(in->descriptor);
    memory_release(in->memory, in->chunk);
    return in->status;
}

bool reader_expect(reader *in, bool holds, const char *fault)
{
    if (!holds && in->status == KARRI_OK)
        in->status = FAIL(in->error, KARRI_ERR_FORMAT, "%s is malformed: %s", in->name, fault);
    return in->status == KARRI_OK;
}

bool reader_has(reader *in, uint64_t count, size_t width)
{
    return reader_expect(in, count <= in->section_left / width,
                         "it claims more entries than it holds");
}

bool reader_allocated(reader *in, bool allocated)
{
    if (!allocated && in->status == KARRI_OK)
        in->status = FAIL_NOMEM(in->error);
    return in->status == KARRI_OK;
}

void get_array(reader *in, void *numbers, size_t count, size_t width)
{
    if (reader_has(in, count, width)) {
        take(in, numbers, count * width);
        in->section_left -= count * width;
        convert_byte_order(numbers, count, width);
    }
    if (in->status != KARRI_OK)
        memset(numbers, 0, count * width);
}

uint64_t get_number(reader *in, size_t width)
{
    uint8_t bytes[sizeof(uint64_t)];
    get_array(in, bytes, width, 1);
    return load_number(bytes, width);
}

uint64_t get_between(reader *in, size_t width, uint64_t least, uint64_t most, const char *fault)
{
    const uint64_t value = get_number(in, width);
    return reader_expect(in, least <= value && value <= most, fault) ? value : 0;
}

karri_time get_time(reader *in, karri_time latest)
{
    return (karri_time)get_between(in, 8, 0, (uint64_t)latest, "a time is out of range");
}

void *get_new_array(reader *in, uint64_t count, size_t width)
{
    if (!reader_has(in, count, width))
        return NULL;
    void *numbers =
        count == (size_t)count ? memory_allocate(in->memory, (size_t)count, width) : NULL;
    if (reader_allocated(in, numbers != NULL))
        get_array(in, numbers, (size_t)count, width);
    if (in->status == KARRI_OK)
        return numbers;
    memory_release(in->memory, numbers);
    return NULL;
}
