/* What the C of docs/embedding.md takes from its host, and the functions that it defines. */
#ifndef TEST_EXAMPLES_EMBEDDING_H
#define TEST_EXAMPLES_EMBEDDING_H

#include <karri/karri.h>
#include <stdlib.h>

#define MINUTE (60 * KARRI_SECOND)

enum { WHEELCHAIRS = 0 };
enum { TAG_CHILD_SEAT = 1, TAG_NORTH = 2, TAG_CENTRE = 4 };

void log_bad_request(karri_id request, const char *message);
void tell_rider(karri_id request, karri_id vehicle, karri_time pickup_time);
void apologise(karri_id request);
void call_a_taxi(karri_id request, karri_node node);
size_t rider_chooses(const karri_decision *options, size_t count);

karri_status build_network(karri_network **out, const karri_place *nodes, size_t node_count,
                           const karri_edge *edges, size_t edge_count, karri_error *error);
size_t decide_all(karri_dispatcher *dispatcher, const karri_request *requests, size_t count,
                  karri_decision *decisions);
karri_request clinic_visit(karri_request request, karri_time appointment);
karri_status accept_offer(karri_dispatcher *dispatcher, const karri_request *request,
                          const karri_decision *offer, karri_error *error);
karri_status offer_three(karri_dispatcher *dispatcher, const karri_request *request,
                         karri_error *error);
karri_request school_run(karri_request request);
karri_status tell_riders(karri_dispatcher *dispatcher, karri_error *error);
karri_status plan_day(karri_dispatcher *dispatcher, const karri_vehicle *van, karri_time noon,
                      karri_error *error);
karri_status break_down(karri_dispatcher *dispatcher, karri_id vehicle, karri_error *error);
karri_status resume_van(karri_dispatcher *dispatcher, karri_id van, const karri_request *aboard,
                        karri_time boarded, const karri_request *waiting, karri_error *error);
karri_status every_five_minutes(karri_dispatcher *dispatcher, karri_error *error);
karri_options short_walks(void);

#endif
