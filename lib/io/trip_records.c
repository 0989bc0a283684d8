/* The headings of public trip records. To support another, add a row to TRIP_RECORDS. */
#include "lib/io/trip_records.h"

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

const char REQUEST_ALIASES[] =
    "date=service_date,date=trip_date,date=travel_date,date=pickup_date,date=request_date,"
    "date=start_date,date=departure_date,date=datum,date=day,"
    "riders=*passengers,riders=*passenger_count,riders=*riders,riders=pax,riders=party_size,"
    "riders=group_size,riders=seats,riders=persons,riders=people,riders=travellers,"
    "riders=travelers,riders=personen,"
    "earliest=earliest_pickup,earliest=earliest_pickup_time,earliest=earliest_departure,"
    "earliest=earliest_departure_time,earliest=earliest_time,"
    "arrive_by=latest_arrival,arrive_by=latest_arrival_time,arrive_by=latest_dropoff,"
    "arrive_by=latest_dropoff_time,arrive_by=appointment,arrive_by=appointment_time,"
    "max_wait=max_wait_time,max_ride=max_ride_time";
