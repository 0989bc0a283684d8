# The adapter for MATSim. Each target needs MATSIM=CLASS_PATH, with MATSim, DRT and their libraries.
#
#   make matsim-jar     builds the adapter
#   make test-matsim    tests it
#   make matsim         compares it with DRT's own search: on CONFIG=FILE, a config of MATSim's; or
#                       on the scenario and the FIRST of `make bench`, with TRAFFIC=FILE if given.
#                       KEEP=FILE keeps DRT's results, so that it need not run again

MATSIM_BUILD := $(BUILD)/matsim
MATSIM_JAR := $(BUILD)/karri-matsim-$(VERSION).jar
MATSIM_SOURCES := $(wildcard examples/matsim/src/main/java/karri/matsim/*.java)
MATSIM_COMPARE := $(wildcard examples/matsim/compare/karri/matsim/*.java)
MATSIM_PATH = $(MATSIM_JAR):$(KARRI_JAR):$(MATSIM)
# MATSim would fetch each DTD from the web, although its jar has them.
RUN_MATSIM = $(JAVA) -Dmatsim.preferLocalDtds=true -Djava.awt.headless=true \
	-Dlog4j.configurationFile=examples/matsim/log4j2.xml

.PHONY: matsim matsim-jar test-matsim has-matsim
matsim-jar: $(MATSIM_JAR)

has-matsim:
	$(if $(MATSIM),,$(error Give MATSIM=... the class path of MATSim: see docs/simulators.md))

$(MATSIM_JAR): $(KARRI_JAR) $(MATSIM_SOURCES) | has-matsim
	$(RM) -r $(MATSIM_BUILD)/classes
	$(JAVAC) -cp '$(KARRI_JAR):$(MATSIM)' -d $(MATSIM_BUILD)/classes $(MATSIM_SOURCES)
	$(JAR) --create --file $@ -C $(MATSIM_BUILD)/classes .

matsim: $(MATSIM_JAR) $(if $(CONFIG)$(filter command,$(origin NETWORK)),,demo-city)
	$(JAVAC) -cp '$(MATSIM_PATH)' -d $(MATSIM_BUILD)/compare $(MATSIM_COMPARE)
	$(RUN_MATSIM) -cp '$(MATSIM_BUILD)/compare:$(MATSIM_PATH)' karri.matsim.Compare \
		out=$(MATSIM_BUILD)/out config='$(CONFIG)' network='$(NETWORK)' vehicles='$(VEHICLES)' \
		requests='$(REQUESTS)' first=$(FIRST) traffic='$(TRAFFIC)' keep='$(KEEP)'

test-matsim: $(MATSIM_JAR)
	$(RM) -r $(MATSIM_BUILD)/test
	$(JAVAC) -cp '$(MATSIM_PATH):$(JUNIT)' -d $(MATSIM_BUILD)/test $(MATSIM_COMPARE) \
		test/matsim/karri/matsim/*.java
	$(RUN_MATSIM) $(BRIEF_JVM) -cp '$(MATSIM_BUILD)/test:$(MATSIM_PATH):$(JUNIT)' $(RUN_JUNIT) \
		--scan-class-path $(MATSIM_BUILD)/test
