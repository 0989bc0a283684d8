#include "lib/plan/trip.h"

static karri_time own_or(const karri_request *request, uint32_t flag, karri_time own,
                         karri_time otherwise)
{
    return request->flags & flag ? own : otherwise;
}

int32_t radius_beyond(const model_rules *rules, const karri_request *request, karri_time walked)
{
    const karri_time radius = own_or(request, KARRI_REQUEST_RADIUS, request->radius, rules->radius);
    return (int32_t)MAX(radius - walked, 0);
}

int32_t direct_drive(const traffic *speeds, const karri_request *request, int32_t length)
{
    const karri_time arrive_by =
        own_or(request, KARRI_REQUEST_ARRIVE_BY, request->arrive_by, KARRI_NEVER);
    const karri_time earliest = own_or(request, KARRI_REQUEST_EARLIEST, request->earliest, 0);
    if (!is_drivable(speeds, length))
        return UNREACHED;
    if (arrive_by != KARRI_NEVER && !(request->flags & KARRI_REQUEST_EARLIEST))
        return (int32_t)(arrive_by - leave(speeds, arrive_by, length));
    return duration_from(speeds, MAX(request->time, earliest), length);
}

static karri_time longest_trip(const model_rules *rules, const karri_request *request,
                               int32_t direct)
{
    const karri_time by_rule =
        direct < UNREACHED ? rules->alpha * direct / 100 + rules->beta : KARRI_NEVER;
    return own_or(request, KARRI_REQUEST_MAX_TRIP, request->max_trip, by_rule);
}

/* A party with only an appointment leaves just early enough for the longest trip. */
static karri_time time_of_setting_out(const karri_request *request, karri_time arrive_by,
                                      karri_time longest)
{
    const bool by_appointment = arrive_by != KARRI_NEVER && longest != KARRI_NEVER;
    const karri_time wanted = own_or(request, KARRI_REQUEST_EARLIEST, request->earliest,
                                     by_appointment ? arrive_by - longest : 0);
    return MAX(wanted, request->time);
}

static bool is_hard(const karri_request *request, uint32_t hard, uint32_t soft, bool by_rule)
{
    return (request->flags & hard) || (by_rule && !(request->flags & soft));
}

static vehicle_filter filter_of(const karri_request *request)
{
    const bool is_named = request->flags & KARRI_REQUEST_VEHICLE;
    return (vehicle_filter){.all_tags = request->all_tags,
                            .any_tags = request->any_tags,
                            .vehicle = is_named ? request->vehicle : 0,
                            .is_named = is_named,
                            .is_soft = request->flags & KARRI_REQUEST_SOFT_VEHICLES};
}

trip trip_of_request(const model_rules *rules, const karri_request *request, uint32_t origin,
                     uint32_t destination, int32_t direct)
{
    const karri_time arrive_by =
        own_or(request, KARRI_REQUEST_ARRIVE_BY, request->arrive_by, KARRI_NEVER);
    const karri_time max_ride =
        own_or(request, KARRI_REQUEST_MAX_RIDE, request->max_ride, KARRI_NEVER);
    const karri_time longest = longest_trip(rules, request, direct);
    const karri_time sets_out = time_of_setting_out(request, arrive_by, longest);
    const karri_time stop_time =
        own_or(request, KARRI_REQUEST_STOP_TIME, request->stop_time, rules->stop_time);
    const uint32_t privacy = request->flags & KARRI_REQUEST_PRIVATE ? PRIVATE_PARTY : 0;
    return (trip){.load = load_of(request->riders | privacy, request->loads),
                  .stop_time = (int32_t)stop_time,
                  .dropoff_stop_time = (int32_t)own_or(request, KARRI_REQUEST_DROPOFF_STOP_TIME,
                                                       request->dropoff_stop_time, stop_time),
                  .max_ride = (int32_t)MIN(max_ride, NO_RIDE_LIMIT),
                  .id = request->id,
                  .counts_from = sets_out,
                  .wait_limit = sets_out + own_or(request, KARRI_REQUEST_MAX_WAIT,
                                                  request->max_wait, rules->max_wait),
                  .trip_limit = time_plus(sets_out, longest),
                  .arrive_by = arrive_by,
                  .filter = filter_of(request),
                  .origin = origin,
                  .destination = destination,
                  .direct = direct,
                  .booked = sets_out > request->time,
                  .hard_wait = is_hard(request, KARRI_REQUEST_HARD_WAIT, KARRI_REQUEST_SOFT_WAIT,
                                       rules->hard_wait),
                  .hard_trip = is_hard(request, KARRI_REQUEST_HARD_TRIP, KARRI_REQUEST_SOFT_TRIP,
                                       rules->hard_trip)};
}

ride_times trip_deadlines(const trip *asked)
{
    return (ride_times){asked->hard_wait ? asked->wait_limit : KARRI_NEVER,
                        MIN(asked->hard_trip ? asked->trip_limit : KARRI_NEVER, asked->arrive_by)};
}

ride_times trip_promises(const trip *asked, ride_times planned, int32_t dropoff_walk)
{
    const karri_time limit = time_plus(MIN(asked->trip_limit, asked->arrive_by), -dropoff_walk);
    return (ride_times){MAX(asked->wait_limit, planned.pickup), MAX(limit, planned.dropoff)};
}

bool ride_is_late(const ride *self, ride_times times)
{
    return times.pickup > self->promised.pickup || times.dropoff > self->promised.dropoff ||
           (self->trip.max_ride != NO_RIDE_LIMIT &&
            times.dropoff - times.pickup > self->trip.max_ride);
}
