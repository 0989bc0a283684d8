/* Tables of trips as they come: other names, public layouts, and positions that are missing. The
 * headers are the publishers'; the rows are made up to fit the small town. */
#include "test/support/csv_files.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define PINNED "id,time,origin_lat,origin_lon,destination_lat,destination_lon\n"
#define NAMED "id,time,origin,origin_lat,origin_lon,destination\n"
#define YELLOW                                                                                     \
    "VendorID,tpep_pickup_datetime,passenger_count,pickup_longitude,pickup_latitude,dropoff_"      \
    "longitude,dropoff_latitude\n"
#define READS_AS(text, outcome) assert_reads_as(*state, REQUESTS_CSV, text, outcome)
#define REFUSES(text, cause) assert_refuses(*state, REQUESTS_CSV, text, cause)

static void rename_columns(void **state, const char *columns)
{
    ((csv_files *)*state)->options.columns = columns;
}

static void rows_without_ids_are_numbered(void **state)
{
    ((csv_files *)*state)->options.breaks_path = NULL;
    csv_files_write_text(*state, VEHICLES_CSV, "node,capacity,start,end\na,4,0,9");
    READS_AS("time,origin,destination\n5,a,b\n\n4,b,a", "1 a 4 0 90|2 40 b>a 1|1 50 a>b 1|");
    REFUSES("id,time,origin,destination\n,5,a,b", "requests.csv:2: id is blank");
}

static void new_york_taxis(void **state)
{
    static const char *const years[] = {
        "vendor_name,Trip_Pickup_DateTime,Trip_Dropoff_DateTime,Passenger_Count,Trip_Distance,"
        "Start_Lon,Start_Lat,Rate_Code,store_and_forward,End_Lon,End_Lat\n\n"
        "VTS,2009-01-04 08:30:00,2009-01-04 08:40:00,2,1.5,13.400000000000001,52.5,,,13.4,52.501",
        "vendor_id, pickup_datetime, dropoff_datetime, passenger_count, trip_distance, "
        "pickup_longitude,"
        " pickup_latitude, rate_code, store_and_fwd_flag, dropoff_longitude, "
        "dropoff_latitude\r\n\r\n"
        "CMT,2014-01-09 08:30:00,2014-01-09 08:40:00,2,0.7,13.4,52.5,1,N,13.4,52.501\r\n",
        YELLOW "2,01/02/2015 08:30:00 AM,2,13.4,52.5,13.4,52.501",
        "VendorID,lpep_pickup_datetime,Lpep_dropoff_datetime,Store_and_fwd_flag,RateCodeID,"
        "Pickup_longitude,Pickup_latitude,Dropoff_longitude,Dropoff_latitude,Passenger_count,Trip_"
        "type \n"
        "\n\n2,2014-03-01 08:30:00,2014-03-01 08:40:00,N,1,13.4,52.5,13.4,52.501,2,1,,"};
    for (size_t k = 0; k < sizeof years / sizeof *years; k++)
        READS_AS(years[k], "1 306000 a>b 2|");
}

static void zones_are_never_taken_for_nodes(void **state)
{
#define ZONES "tpep_pickup_datetime,PULocationID,DOLocationID\n2019-01-01 08:30:00,a,b"
    REFUSES(ZONES, "requests.csv:1: the column \"PULocationID\" names zones");
    REFUSES("time,Origin Zone,Destination Zone\n1,a,b", "\"Origin Zone\" names zones");
    READS_AS("time,origin,destination,from_zone,to_zone\n1,a,b,3,4", "1 10 a>b 1|");
    REFUSES(NAMED "r,1,b,52.6,13.4,a", "requests.csv:2: origin \"b\" is ambiguous");
    rename_columns(state, "time=tpep_pickup_datetime,origin=PULocationID,destination=DOLocationID");
    REFUSES(ZONES, "karri-import trips --zones");
}

static void junk_in_public_records_costs_only_its_row(void **state)
{
    READS_AS(YELLOW "1,2015-01-02,0,13.4,52.5,0,0\n1,2015-01-02,,13.4,401.08,13.4,52.5\n"
                    "1,2015-01-02,1,52.5,13.4,13.4,52.5\n1,2015-01-02,N,13.4,52.5,,13.4,52.5",
             "1 0 a>- 1|2 0 ->a 1 blank|3 0 ->a 1|4 0 ->- 1 blank|");
    REFUSES(YELLOW "1,2015-01-02,1,52.5,13.4,52.5,13.4",
            "pickup_latitude \"13.4\" is far from the network");
    REFUSES(YELLOW "1,soon,1,0,0,0,0",
            "requests.csv:2: tpep_pickup_datetime \"soon\" is not a time");
    REFUSES(PINNED "r,1,401.08,13.4,52.5,13.4", "is not from -90 to 90 degrees");
}

static void citi_bike(void **state)
{
#define STATIONS                                                                                   \
    "start station latitude,start station longitude,end station latitude,end station longitude\n"
    READS_AS("tripduration,starttime,stoptime," STATIONS
             "60,9/1/2014 00:00:25,9/1/2014 00:01:25,52.5,13.4,NULL,NULL\n"
             "60,9/2/2014 0:01,9/2/2014 0:02,52.5,13.4,52.501,13.4",
             "1 250 a>- 1 blank|2 864600 a>b 1|");
    READS_AS("Trip Duration,Start Time,Stop Time," STATIONS
             "60,2019-10-01 00:00:05.6180,0:01,52.5,13.4,52.501,13.4",
             "1 56 a>b 1|");
    READS_AS("ride_id,rideable_type,started_at,ended_at,start_lat,start_lng,end_lat,end_lng\n"
             "A1,classic_bike,2024-06-01 08:30:00.120,2024-06-01 09:00:00,52.5,13.4,,",
             "A1 306001 a>- 1 blank|");
}

static void chicago(void **state)
{
#define CHICAGO                                                                                    \
    "Trip ID,Trip Start Timestamp,Fare,Pickup Centroid Latitude,Pickup Centroid Longitude,"        \
    "Dropoff Centroid Latitude,Dropoff Centroid Longitude,Dropoff Centroid  Location\n"
#define TRIP ",$9.45,52.5,13.4,52.501,13.4,POINT (13.4 52.501)\n"
    READS_AS(CHICAGO "x,01/03/2024 12:15:00 AM" TRIP "y,01/02/2024 05:00:00 PM" TRIP,
             "y 612000 a>b 1|x 873000 a>b 1|");
    READS_AS(CHICAGO "x,2024 Jan 02 05:00:00 PM" TRIP "y,2024-01-02T18:00:00.000" TRIP,
             "x 612000 a>b 1|y 648000 a>b 1|");
    /* Saved again by a spreadsheet in Europe: */
    READS_AS(CHICAGO "x,12/01/2024 0:00" TRIP "y,13/01/2024 0:00" TRIP,
             "x 0 a>b 1|y 864000 a>b 1|");
    REFUSES(CHICAGO "x,02.01.2024 17:00" TRIP, "the day or the month may come first");
}

static void a_party_is_read_by_its_usual_names(void **state)
{
#define TRIP_OF(headings, values) "time,origin,destination," headings "\n1,a,b," values
    READS_AS(TRIP_OF("pickup_datetime,pickup_latitude,passenger_count", "x,y,3"), "1 10 a>b 3|");
    READS_AS(TRIP_OF("No. of Passengers,outriders", "6,2"), "1 10 a>b 6|");
    READS_AS(TRIP_OF("passengers,riders", "6,2"), "1 10 a>b 2|");
    READS_AS(TRIP_OF("PAX,Appointment Time", "0,9:00"), "1 10 a>b 1 arrive_by=324000|");
    REFUSES(TRIP_OF("riders", "0"), "must be a whole number, at least 1");
    REFUSES(TRIP_OF("adult_passengers,child_passengers", "1,2"),
            "both \"adult_passengers\" and \"child_passengers\" may be the column \"riders\"");
    csv_files_write_text(*state, VEHICLES_CSV, "id,node,capacity,start,end,capacity_pram\n");
    READS_AS(TRIP_OF("Prams", "2"), "1 10 a>b 1 pram=2|");
    rename_columns(state, "riders=,load_pram=");
    READS_AS(TRIP_OF("passengers,prams", "6,2"), "1 10 a>b 1|");
}

static void unread_columns_are_listed_and_can_be_kept(void **state)
{
    csv_files *files = *state;
    csv_files_try(files, EDGES_CSV, "from,to,drive,oneway\na,b,1,no");
    assert_string_equal(karri_network_unread_column(files->network, KARRI_FILE_EDGES, 0), "oneway");
    assert_null(karri_network_unread_column(files->network, KARRI_FILE_NODES, 0));
    const char *table =
        ",time,Fare,origin,destination,note,Fare\n0,9,2.50,a,b,,1\n1,8,3,a,b,\"x,y\",1";
    csv_files_try(files, REQUESTS_CSV, table);
    assert_string_equal(karri_scenario_unread_column(files->scenario, KARRI_FILE_REQUESTS, 1),
                        "note");
    assert_null(karri_scenario_unread_column(files->scenario, KARRI_FILE_REQUESTS, 2));
    assert_null(karri_scenario_unread_value(files->scenario, 0, 0));
    files->options.flags = KARRI_SCENARIO_KEEP_UNREAD;
    csv_files_try(files, REQUESTS_CSV, table);
    assert_string_equal(karri_scenario_unread_value(files->scenario, 0, 1), "x,y");
    assert_string_equal(karri_scenario_unread_value(files->scenario, 1, 0), "2.50");
    assert_string_equal(karri_scenario_unread_value(files->scenario, 1, 1), "");
    assert_null(karri_scenario_unread_value(files->scenario, 2, 0));
}

static void columns_may_have_any_name(void **state)
{
    csv_files_write_text(*state, VEHICLES_CSV, "id,node,capacity,start,end,capacity_bag\n");
    rename_columns(state,
                   "Time = Asked At, "
                   "origin_lat=y,origin_lon=x,destination=to,load_bag=bags,id=,load_factor=,");
    READS_AS("id,time,asked_at,origin,X,Y,to,bags,load_factor\n7,late,8:30,b,13.4,52.5,b,2,0.8",
             "1 306000 a>b 1 bag=2|");
    REFUSES("asked_at,x,y,to,bags\nnoon,13.4,52.5,b,",
            "requests.csv:2: asked_at \"noon\" is not a time");
    REFUSES("time,x,y,to,bags\n",
            "the column \"Asked At\", which is to stand for \"time\", is missing");
    REFUSES("asked_at,x,y,to\n",
            "the column \"bags\", which is to stand for \"load_bag\", is missing");
    rename_columns(state, "origin=destination,destination=origin,time=radius");
    READS_AS("radius,origin,destination\n5,a,b", "1 50 b>a 1|");
    rename_columns(state, "riders=,id=VendorID");
    READS_AS(YELLOW "v,2015-01-02,3,13.4,52.5,13.4,52.501", "v 0 a>b 1|");
}

static void a_faulty_renaming_is_named(void **state)
{
    static const char *const cases[][2] = {{"time", "columns: \"time\" has no ="},
                                           {"when=time", "columns: \"when\" is none of ours"},
                                           {"load_=x", "columns: \"load_\" is none of ours"},
                                           {"id=a,ID=b", "columns: \"id\" is given twice"}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        rename_columns(state, cases[k][0]);
        REFUSES(PINNED, cases[k][1]);
        assert_int_equal(((csv_files *)*state)->error.status, KARRI_ERR_INVALID);
    }
}

static void a_blank_position_is_no_error(void **state)
{
    READS_AS(PINNED "r,1,52.5,13.4,,\ns,2,52.5,,52.5,13.4\nt,3,NA,NA,nan,\\N",
             "r 10 a>- 1 blank|s 20 ->a 1 blank|t 30 ->- 1 blank|");
    READS_AS("id,time,origin,destination\nr,1,,b", "r 10 ->b 1 blank|");
    REFUSES("id,time,origin,destination\nr,1,a,b\nTotal,1,,",
            "requests.csv:3: the row \"Total\" looks like a row of totals");
    REFUSES(PINNED "r,1,north,13.4,,", "origin_lat \"north\" is not a number");
}

static void a_name_that_is_no_node_leaves_it_to_the_coordinates(void **state)
{
    READS_AS(NAMED "r,1,Town Hall,52.501,13.4,a\ns,2,Somewhere,,,a\nt,3,c,52.501,13.4,a",
             "r 10 b>a 1|s 20 ->a 1 blank|t 30 c>a 1|");
    READS_AS(NAMED "r,1,b,52.5,13.4,a\ns,2,typo,,,a",
             "requests.csv:3: origin \"typo\" is an unknown node");
    REFUSES(NAMED "r,1,b,52.6,13.4,a\ns,2,z,52.5,13.4,a",
            "requests.csv:2: origin \"b\" is ambiguous");
    csv_files_write_text(*state, VEHICLES_CSV,
                         "id,node,lat,lon,capacity,start,end\nv,Depot,52.501,13.4,4,0,9");
    READS_AS(NAMED, "v b 4 0 90|");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(rows_without_ids_are_numbered),
        CSV_TEST(new_york_taxis),
        CSV_TEST(junk_in_public_records_costs_only_its_row),
        CSV_TEST(citi_bike),
        CSV_TEST(chicago),
        CSV_TEST(zones_are_never_taken_for_nodes),
        CSV_TEST(a_party_is_read_by_its_usual_names),
        CSV_TEST(unread_columns_are_listed_and_can_be_kept),
        CSV_TEST(columns_may_have_any_name),
        CSV_TEST(a_faulty_renaming_is_named),
        CSV_TEST(a_blank_position_is_no_error),
        CSV_TEST(a_name_that_is_no_node_leaves_it_to_the_coordinates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
