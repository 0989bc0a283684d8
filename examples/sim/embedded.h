/* Text files that the build turns into arrays, each ended by a zero; see sim.mk. */
#ifndef SIM_EMBEDDED_H
#define SIM_EMBEDDED_H

extern const unsigned char embedded_help_txt[];

#endif
