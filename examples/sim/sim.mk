# Builds karri-sim, from the public headers and the static library.

SIM_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard examples/sim/*.c examples/sim/*/*.c)))
SIM_TEXTS := examples/sim/help.txt $(wildcard $(addprefix examples/sim/report/*.,html css js))
SIM_TEXT_OBJECTS := $(SIM_TEXTS:%=$(BUILD)/%.o)
SIM_FLAGS = $(PUBLIC_FLAGS) -D_GNU_SOURCE

all: $(BUILD)/karri-sim$(EXE) $(BUILD)/karri-sim.1

$(SIM_OBJECTS): $(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(SIM_FLAGS) -c $< -o $@

# A text such as help.txt becomes the array embedded_help_txt.
$(SIM_TEXT_OBJECTS:.o=.c): $(BUILD)/%.c: %
	@mkdir -p $(@D)
	{ echo 'const unsigned char embedded_$(subst .,_,$(<F))[] = {'; \
	  od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } >$@

$(SIM_TEXT_OBJECTS): %.o: %.c
	$(CC) $(CFLAGS) -c $< -o $@

$(BUILD)/karri-sim$(EXE): $(SIM_OBJECTS) $(SIM_TEXT_OBJECTS) $(BUILD)/libkarri.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/karri-sim.1: $(addprefix examples/sim/,manual.awk help.txt karri-sim.1.in)
	@mkdir -p $(@D)
	awk -f $^ >$@

-include $(SIM_OBJECTS:.o=.d)
