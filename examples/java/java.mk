# `make java` builds the binding's jar, with the native library inside. It needs JDK 22 or later,
# on the path or in JAVA_HOME. `make test-java` also needs JUnit 5: Debian's, or JUNIT=CLASS_PATH.

JDK_BIN = $(if $(JAVA_HOME),$(JAVA_HOME)/bin/)
# The compiler and the generator end too soon to gain from the optimising compiler.
BRIEF_JVM := -XX:TieredStopAtLevel=1 -XX:+UseSerialGC
JAVA = $(JDK_BIN)java --enable-native-access=ALL-UNNAMED $(JAVA_FLAGS)
JAVAC = $(JDK_BIN)javac $(addprefix -J,$(BRIEF_JVM)) --release 22 -encoding UTF-8 -g -proc:none \
	-Xlint:all,-path,-classfile $(if $(WERROR),-Werror)
JAR = $(JDK_BIN)jar $(addprefix -J,$(BRIEF_JVM))

JAVA_BUILD := $(BUILD)/java
JAVA_GENERATED := $(JAVA_BUILD)/generated
KARRI_JAR := $(BUILD)/karri-$(VERSION).jar
JAVA_SOURCES := $(wildcard examples/java/src/main/java/karri/*.java)
JAVA_TESTS := $(wildcard test/java/karri/*.java)

class_path = $(subst $() ,:,$(strip $(1)))
JUNIT ?= $(call class_path,$(addprefix /usr/share/java/,$(addsuffix .jar,apiguardian-api \
	opentest4j picocli open-test-reporting-events open-test-reporting-schema \
	$(addprefix junit-jupiter-,api engine) \
	$(addprefix junit-platform-,commons console engine launcher reporting))))
RUN_JUNIT = org.junit.platform.console.ConsoleLauncher --disable-banner --disable-ansi-colors \
	--fail-if-no-tests

.PHONY: java java-sources test-java has-jdk
java: $(KARRI_JAR)

has-jdk:
	@$(JDK_BIN)javac -version 2>&1 | grep -Eq '^javac (2[2-9]|[3-9][0-9])' || \
		{ echo 'Java needs JDK 22 or later: put it on the path, or give JAVA_HOME=...' >&2; exit 1; }

# What follows from the headers, and a copy of the library. pom.xml asks for this too.
java-sources: $(JAVA_GENERATED)/layout.c
$(JAVA_GENERATED)/layout.c: $(BUILD)/$(SHARED_NAME) \
		$(wildcard include/karri/*.h examples/java/generator/*.java) | has-jdk
	$(RM) -r $(JAVA_GENERATED)
	$(JAVAC) -d $(JAVA_BUILD)/generator examples/java/generator/*.java
	$(JAVA) $(BRIEF_JVM) -cp $(JAVA_BUILD)/generator Generate include/karri $< $(@D)

$(KARRI_JAR): $(JAVA_GENERATED)/layout.c $(JAVA_SOURCES)
	$(RM) -r $(JAVA_BUILD)/classes
	$(JAVAC) -d $(JAVA_BUILD)/classes $(JAVA_SOURCES) $(JAVA_GENERATED)/sources/karri/*.java
	$(JAR) --create --file $@ --manifest examples/java/MANIFEST.MF -C $(JAVA_BUILD)/classes . \
		-C $(JAVA_GENERATED)/resources .

# The C compiler checks that the generator has laid out each struct as it does itself.
test-java: $(KARRI_JAR) demo-city
	$(CC) -std=c11 -Iinclude -fsyntax-only $(JAVA_GENERATED)/layout.c
	$(RM) -r $(JAVA_BUILD)/test
	$(JAVAC) -cp $<:$(JUNIT) -d $(JAVA_BUILD)/test $(JAVA_TESTS)
	$(JAVA) $(BRIEF_JVM) -cp $<:$(JUNIT):$(JAVA_BUILD)/test $(RUN_JUNIT) \
		--scan-class-path $(JAVA_BUILD)/test
	awk -v kind=java -f $(DOC_BLOCKS) docs/java.md >$(JAVA_BUILD)/FirstRide.java
	$(JAVA) $(BRIEF_JVM) -cp $< $(JAVA_BUILD)/FirstRide.java >$(JAVA_BUILD)/FirstRide.txt
	awk -v kind=text -f $(DOC_BLOCKS) docs/java.md | diff - $(JAVA_BUILD)/FirstRide.txt
	$(JAVA) $(BRIEF_JVM) -cp $< bench/Calls.java $(DEMO) $(DEMO)/vehicles.csv \
		$(DEMO)/requests.csv $(DEMO) 24 0 >$(JAVA_BUILD)/Calls.txt
