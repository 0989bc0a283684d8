/* What both stored formats share: the checksum, the refusals and atomic writes. */
#include "lib/fleet/demand.h"
#include "lib/store/bytes.h"
#include "lib/store/checksum.h"
#include "lib/store/container.h"
#include "test/support/stored_town.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

static karri_status save(stored_town *town, stored_kind kind, const char *path)
{
    return kind == STORED_HIERARCHY ? karri_ch_save(town->ch, path, &town->error)
                                    : karri_snapshot_file(town->dispatcher, path, &town->error);
}

/* A hierarchy is loaded without its labels, whose bytes must count all the same. */
static karri_status load(stored_town *town, stored_kind kind, const char *path)
{
    if (kind == STORED_SNAPSHOT)
        return karri_restore_file(town->dispatcher, path, &town->error);
    const karri_ch_options options = {.size = sizeof options, .flags = KARRI_CH_NO_LABELS};
    karri_ch *ch = NULL;
    karri_status status = karri_ch_load(&ch, town->network, path, &options, &town->error);
    assert_int_equal(ch != NULL, status == KARRI_OK);
    karri_ch_free(ch);
    return status;
}

static blob saved(stored_town *town, stored_kind kind)
{
    stored_town_play(town);
    assert_int_equal(save(town, kind, town->path), KARRI_OK);
    return blob_read(town->path);
}

static void check_refusal(stored_town *town, karri_status status, karri_status expected,
                          const char *reason)
{
    assert_int_equal(status, expected);
    if (!strstr(town->error.message, reason))
        fail_msg("\"%s\" does not say \"%s\"", town->error.message, reason);
}

static void check_file_is(const char *path, blob expected)
{
    blob found = blob_read(path);
    assert_int_equal(found.length, expected.length);
    assert_memory_equal(found.bytes, expected.bytes, found.length);
    free(found.bytes);
}

/* The values are those of the reference implementation, for the bytes 0, 1, 2 and so on. */
static void the_checksum_is_xxh64_in_any_pieces(void **state)
{
    (void)state;
    uint8_t bytes[111];
    for (size_t k = 0; k < sizeof bytes; k++)
        bytes[k] = (uint8_t)k;
    assert_int_equal(checksum_of(bytes, 0), UINT64_C(0xef46db3751d8e999));
    assert_int_equal(checksum_of(bytes, 15), UINT64_C(0xa948f5f0f6abac2d));
    assert_int_equal(checksum_of(bytes, 32), UINT64_C(0xcbf59c5116ff32b4));
    for (size_t split = 0; split <= sizeof bytes; split++) {
        checksum sum = checksum_start();
        checksum_add(&sum, bytes, split);
        checksum_add(&sum, bytes + split, sizeof bytes - split);
        assert_int_equal(checksum_value(&sum), UINT64_C(0x666cc5e38345de58));
    }
}

static void every_truncation_is_refused(void **state)
{
    stored_town *town = *state;
    for (stored_kind kind = STORED_HIERARCHY; kind <= STORED_SNAPSHOT; kind++) {
        blob file = saved(town, kind);
        assert_int_equal(truncate(town->path, (off_t)file.length + 1), 0);
        check_refusal(town, load(town, kind, town->path), KARRI_ERR_FORMAT, "too long");
        while (file.length-- > 0) {
            assert_int_equal(truncate(town->path, (off_t)file.length), 0);
            check_refusal(town, load(town, kind, town->path), KARRI_ERR_FORMAT, "cut short");
        }
        free(file.bytes);
    }
}

static void overwrite_byte(FILE *file, size_t at, int value)
{
    assert_true(fseek(file, (long)at, SEEK_SET) == 0 && fputc(value, file) != EOF &&
                fflush(file) == 0);
}

static void every_altered_byte_is_refused(void **state)
{
    stored_town *town = *state;
    for (stored_kind kind = STORED_HIERARCHY; kind <= STORED_SNAPSHOT; kind++) {
        blob content = saved(town, kind);
        FILE *file = fopen(town->path, "r+b");
        assert_non_null(file);
        for (size_t at = 0; at < content.length; at++) {
            overwrite_byte(file, at, content.bytes[at] ^ 1 << at % 8);
            const karri_status status = load(town, kind, town->path);
            const bool is_earlier = at == HEADER_VERSION && content.bytes[at] % 2 == 1;
            if (at < MAGIC_SIZE)
                check_refusal(town, status, KARRI_ERR_FORMAT, "is not");
            else if (at >= HEADER_VERSION && at < HEADER_FINGERPRINT && !is_earlier)
                check_refusal(town, status, KARRI_ERR_UNSUPPORTED, "later release");
            else
                check_refusal(town, status, KARRI_ERR_FORMAT, "damaged");
            overwrite_byte(file, at, content.bytes[at]);
        }
        assert_int_equal(load(town, kind, town->path), KARRI_OK);
        fclose(file);
        free(content.bytes);
    }
}

static void newer_and_foreign_files_are_refused(void **state)
{
    stored_town *town = *state, *slower = stored_town_new(1);
    for (stored_kind kind = STORED_HIERARCHY; kind <= STORED_SNAPSHOT; kind++) {
        blob file = saved(town, kind);
        check_refusal(slower, load(slower, kind, town->path), KARRI_ERR_STALE, "another network");
        check_refusal(town, load(town, !kind, town->path), KARRI_ERR_FORMAT,
                      kind == STORED_SNAPSHOT ? "is a snapshot, not"
                                              : "is a stored hierarchy, not");
        file.bytes[HEADER_VERSION]++;
        blob_seal(file);
        blob_write(file, town->path);
        check_refusal(town, load(town, kind, town->path), KARRI_ERR_UNSUPPORTED, "version");
        free(file.bytes);
    }
    assert_true(stored_town_free(slower));
}

static void a_claim_of_a_billion_entries_takes_no_memory(void **state)
{
    stored_town *town = *state;
    const struct {
        stored_kind kind;
        const char *tag;
        size_t offset;
        uint32_t count;
    } claims[] = {{STORED_HIERARCHY, "ROAD", 4 * STORED_NODES, 1000000000},
                  {STORED_SNAPSHOT, "VEHS", 8, KARRI_MAX_VEHICLES},
                  {STORED_SNAPSHOT, "EVTS", 0, 1000000000}};
    for (size_t k = 0; k < sizeof claims / sizeof *claims; k++) {
        blob file = saved(town, claims[k].kind);
        const size_t at = blob_find_section(file, claims[k].tag) + claims[k].offset;
        store_number(file.bytes + at, claims[k].count, 4);
        blob_seal(file);
        blob_write(file, town->path);
        town->memory.peak_bytes = 0;
        check_refusal(town, load(town, claims[k].kind, town->path), KARRI_ERR_FORMAT,
                      "claims more");
        /* A snapshot is read into a fresh fleet, which has its own record of demand. */
        const size_t needed = 2 * STORE_CHUNK + DEMAND_CAPACITY * sizeof(trip_start);
        assert_in_range(town->memory.peak_bytes, 1, town->memory.live_bytes + needed);
        free(file.bytes);
    }
}

static void paths_that_are_no_files_are_refused(void **state)
{
    stored_town *town = *state;
    char missing[sizeof town->path + 8];
    snprintf(missing, sizeof missing, "%s/within", town->path);
    for (stored_kind kind = STORED_HIERARCHY; kind <= STORED_SNAPSHOT; kind++) {
        check_refusal(town, load(town, kind, missing), KARRI_ERR_IO, "No such file");
        check_refusal(town, save(town, kind, missing), KARRI_ERR_IO, "No such file");
        check_refusal(town, load(town, kind, town->folder), KARRI_ERR_IO, "a directory");
        check_refusal(town, save(town, kind, town->folder), KARRI_ERR_IO, "a directory");
        check_refusal(town, load(town, kind, NULL), KARRI_ERR_INVALID, "NULL");
        check_refusal(town, save(town, kind, NULL), KARRI_ERR_INVALID, "NULL");
        assert_int_equal(mkfifo(town->path, 0600), 0);
        check_refusal(town, load(town, kind, town->path), KARRI_ERR_IO, "a pipe");
        check_refusal(town, save(town, kind, town->path), KARRI_ERR_IO, "a pipe");
        remove(town->path);
    }
}

/* Saves in a child whose files cannot pass 100 bytes, and that either dies there or gets an error.
 */
static pid_t save_on_full_disk(stored_town *town, stored_kind kind, bool dies)
{
    const pid_t child = fork();
    if (child == 0) {
        const struct rlimit tiny = {100, 100};
        signal(SIGXFSZ, dies ? _exit : SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tiny);
        _exit(save(town, kind, town->path));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(WEXITSTATUS(status), dies ? SIGXFSZ : KARRI_ERR_IO);
    return child;
}

static void a_full_disk_or_a_kill_leaves_the_old_file(void **state)
{
    stored_town *town = *state;
    for (stored_kind kind = STORED_HIERARCHY; kind <= STORED_SNAPSHOT; kind++) {
        blob old = saved(town, !kind);
        save_on_full_disk(town, kind, false);
        check_file_is(town->path, old);
        char abandoned[sizeof town->path + 32];
        snprintf(abandoned, sizeof abandoned, "%s.%d-0.tmp", town->path,
                 (int)save_on_full_disk(town, kind, true));
        check_file_is(town->path, old);
        assert_int_equal(remove(abandoned), 0);
        free(old.bytes);
    }
}

static void replacing_a_file_keeps_its_link_and_its_privacy(void **state)
{
    stored_town *town = *state;
    char alias[sizeof town->path + 8];
    snprintf(alias, sizeof alias, "%s-alias", town->path);
    assert_int_equal(save(town, STORED_HIERARCHY, town->path), KARRI_OK);
    assert_true(chmod(town->path, 0600) == 0 && symlink("stored", alias) == 0);
    assert_int_equal(save(town, STORED_SNAPSHOT, alias), KARRI_OK);
    assert_int_equal(load(town, STORED_SNAPSHOT, town->path), KARRI_OK);
    struct stat status;
    assert_int_equal(stat(town->path, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0600);
    remove(alias);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checksum_is_xxh64_in_any_pieces),
        STORED_TEST(every_truncation_is_refused),
        STORED_TEST(every_altered_byte_is_refused),
        STORED_TEST(newer_and_foreign_files_are_refused),
        STORED_TEST(a_claim_of_a_billion_entries_takes_no_memory),
        STORED_TEST(paths_that_are_no_files_are_refused),
        STORED_TEST(a_full_disk_or_a_kill_leaves_the_old_file),
        STORED_TEST(replacing_a_file_keeps_its_link_and_its_privacy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
