/* Reading a network from its two CSV files. */
#ifndef LIB_IO_READ_NETWORK_H
#define LIB_IO_READ_NETWORK_H

#include "lib/network/network.h"

/* Adds the nodes of a folder's nodes.csv, and the edges of its edges.csv, to an empty network. */
karri_status read_network(karri_network *network, const char *folder, karri_error *error);

#endif
