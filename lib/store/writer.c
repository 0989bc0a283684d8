#include "lib/store/writer.h"

#include "lib/base/disk.h"
#include "lib/base/errors.h"
#include "lib/store/bytes.h"
#include "lib/store/checksum.h"
#include "simd/basics.h"

/* One without a buffer only measures. */
struct writer {
    uint8_t *buffer;
    size_t used, capacity;
    uint64_t length;
    checksum sum; /* of what has left the buffer */
    int descriptor;
    int failure;
};

static void flush(writer *out)
{
    checksum_add(&out->sum, out->buffer, out->used);
    if (out->failure == 0)
        out->failure = disk_write(out->descriptor, out->buffer, out->used);
    out->used = 0;
}

static void put_bytes(writer *out, const void *bytes, size_t count)
{
    out->length += count;
    for (size_t done = 0; out->buffer && done < count;) {
        if (out->used == out->capacity)
            flush(out);
        size_t step = MIN(count - done, out->capacity - out->used);
        memcpy(out->buffer + out->used, (const uint8_t *)bytes + done, step);
        out->used += step;
        done += step;
    }
}

void put_number(writer *out, uint64_t value, size_t width)
{
    uint8_t bytes[sizeof value];
    store_number(bytes, value, width);
    put_bytes(out, bytes, width);
}

void put_time(writer *out, karri_time time)
{
    put_number(out, (uint64_t)time, 8);
}

void put_array(writer *out, const void *numbers, size_t count, size_t width)
{
    if (host_is_little_endian()) {
        put_bytes(out, numbers, count * width);
        return;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t byte = width; byte-- > 0;)
            put_bytes(out, (const uint8_t *)numbers + k * width + byte, 1);
}

static uint64_t measure(content_putter *put, const void *subject)
{
    writer counter = {0};
    put(&counter, subject);
    return counter.length;
}

void put_section(writer *out, const char *tag, content_putter *put, const void *subject)
{
    put_bytes(out, tag, TAG_SIZE);
    put_number(out, out->buffer ? measure(put, subject) : 0, 8);
    put(out, subject);
}

uint64_t document_length(const document *self)
{
    return HEADER_SIZE + measure(self->put_sections, self->subject) + TRAILER_SIZE;
}

static void put_document(writer *out, const document *self)
{
    uint8_t header[HEADER_SIZE];
    memcpy(header, stored_magic(self->kind), MAGIC_SIZE);
    store_number(header + HEADER_VERSION, stored_version(self->kind), 4);
    store_number(header + HEADER_FINGERPRINT, self->fingerprint, 8);
    store_number(header + HEADER_LENGTH, document_length(self), 8);
    store_number(header + HEADER_CHECKSUM, checksum_of(header, HEADER_CHECKSUM), 8);
    put_bytes(out, header, sizeof header);
    self->put_sections(out, self->subject);
    checksum all = out->sum;
    checksum_add(&all, out->buffer, out->used);
    put_number(out, checksum_value(&all), TRAILER_SIZE);
}

void document_to_buffer(const document *self, void *buffer)
{
    writer out = {.buffer = buffer, .capacity = SIZE_MAX, .sum = checksum_start()};
    put_document(&out, self);
}

karri_status document_to_file(const document *self, const char *path, const karri_allocator *memory,
                              karri_error *error)
{
    writer out = {.capacity = STORE_CHUNK, .sum = checksum_start()};
    out.buffer = memory_allocate(memory, out.capacity, 1);
    if (!out.buffer)
        return FAIL_NOMEM(error);
    replacement file;
    int failure = disk_create(&file, path);
    if (failure == 0) {
        out.descriptor = file.descriptor;
        put_document(&out, self);
        flush(&out);
        failure = disk_commit(&file, out.failure);
    }
    memory_release(memory, out.buffer);
    return failure == 0 ? KARRI_OK : disk_fail(path, "write", failure, error);
}
