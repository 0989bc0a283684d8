/* Lets the fuzzer choose the town, the settings, an allocation to fail and a sequence of calls, and
 * checks each call against the oracle. One town in four has a timetable. */
#include "test/support/journey_host.h"
#include "test/support/searches.h"

#include <stdio.h>

enum { HEADER_BYTES = 4, BYTES_A_CALL = 6, MOST_CALLS = 300 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_BYTES)
        return 0;
    /* The town comes from a seed, so that the bytes go to the calls. */
    static journey_host journeys;
    random_host *host = &journeys.host;
    journey_host_init(&journeys, (dice){.state = data[0] | (unsigned)data[1] << 8});
    host->maker.dice.bytes = data + HEADER_BYTES;
    host->maker.dice.bytes_left = size - HEADER_BYTES;
    failing_allocator_arm(&host->twin.memory, data[3], false);
    const uint32_t search = search_for_seed(data[2]);
    const size_t calls = earlier_of(20 + size / BYTES_A_CALL, MOST_CALLS);
    const char *fault = data[0] % 4 == 3 ? journey_host_run(&journeys, search, calls / 8, calls)
                                         : random_host_run(host, search, calls);
    if (fault[0]) {
        (void)fprintf(stderr, "%s\n", fault);
        abort();
    }
    return 0;
}
