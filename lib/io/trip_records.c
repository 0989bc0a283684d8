/* The headings of public trip records. To support another, add a row to TRIP_RECORDS. */
#include "lib/io/trip_records.h"

#include "lib/io/columns.h"
#include "lib/io/renaming.h"

#define TAXI_COLUMNS                                                                               \
    "riders=passenger_count,origin_lat=pickup_latitude,origin_lon=pickup_longitude,"               \
    "destination_lat=dropoff_latitude,destination_lon=dropoff_longitude"

#define STATION_COLUMNS                                                                            \
    "stop_time=,origin_lat=start_station_latitude,origin_lon=start_station_longitude,"             \
    "destination_lat=end_station_latitude,destination_lon=end_station_longitude"

const csv_layout TRIP_RECORDS[] = {
    /* New York's Taxi and Limousine Commission: yellow in 2009, to 2014 and to June 2016; green. */
    {{"trip_pickup_datetime", "start_lat"},
     "time=trip_pickup_datetime,riders=passenger_count,origin_lat=start_lat,origin_lon=start_lon,"
     "destination_lat=end_lat,destination_lon=end_lon",
     true},
    /* Others use these headings too, so nothing is assumed about the order in a date. */
    {{"pickup_datetime", "pickup_latitude"}, "time=pickup_datetime," TAXI_COLUMNS, false},
    {{"tpep_pickup_datetime", "pickup_latitude"}, "time=tpep_pickup_datetime," TAXI_COLUMNS, true},
    {{"lpep_pickup_datetime", "pickup_latitude"}, "time=lpep_pickup_datetime," TAXI_COLUMNS, true},
    /* Its later records have only zones. Knowing their times lets the message say what they lack.
     */
    {{"tpep_pickup_datetime", "pulocationid"}, "time=tpep_pickup_datetime," TAXI_COLUMNS, true},
    {{"lpep_pickup_datetime", "pulocationid"}, "time=lpep_pickup_datetime," TAXI_COLUMNS, true},
    /* Citi Bike: two spellings until January 2021, and the layout since. */
    {{"starttime", "start_station_latitude"}, "time=starttime," STATION_COLUMNS, true},
    {{"start_time", "start_station_latitude"}, "time=start_time," STATION_COLUMNS, true},
    {{"started_at", "start_lat"},
     "id=ride_id,time=started_at,origin_lat=start_lat,origin_lon=start_lng,"
     "destination_lat=end_lat,destination_lon=end_lng",
     false},
    /* Chicago: taxis, and Transportation Network Providers. */
    {{"trip_start_timestamp", "pickup_centroid_latitude"},
     "id=trip_id,time=trip_start_timestamp,"
     "origin_lat=pickup_centroid_latitude,origin_lon=pickup_centroid_longitude,"
     "destination_lat=dropoff_centroid_latitude,destination_lon=dropoff_centroid_longitude",
     true},
    {{NULL, NULL}, NULL, false}};

/* Whether two headings differ only in their ends, as "Pickup Time" and "Pickup Date" do. */
static bool is_date_of(text time_heading, text heading)
{
    const size_t word = strlen("time"), length = text_length(heading);
    if (length < word || length != text_length(time_heading))
        return false;
    text stem = {heading.at, heading.end - word},
         time_stem = {time_heading.at, time_heading.end - word};
    return text_is_word((text){stem.end, heading.end}, "date") &&
           text_is_same_name(stem, time_stem);
}

static size_t find_date_field(const csv *file, text time_heading)
{
    static const char *const usual[] = {"service_date",   "trip_date",    "travel_date",
                                        "pickup_date",    "request_date", "start_date",
                                        "departure_date", "datum",        "day"};
    for (size_t field = 0; field < file->row.fields.count; field++)
        if (is_date_of(time_heading, csv_heading(file, field)))
            return field;
    size_t field = CSV_ABSENT;
    for (size_t k = 0; k < sizeof usual / sizeof *usual && field == CSV_ABSENT; k++)
        field = csv_find_heading(file, text_of(usual[k]), 0);
    return field;
}

void trip_records_find_date(csv *file, int time_column, int date_column)
{
    text theirs;
    if (csv_has(file, date_column) ||
        renaming_find(file->renaming, text_of(file->names[date_column]), &theirs))
        return;
    size_t field = find_date_field(file, csv_heading(file, file->field_of[time_column]));
    if (field != CSV_ABSENT && !csv_uses_field(file, field))
        csv_assign_column(file, date_column, field);
}
