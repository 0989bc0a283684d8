package karri;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The binding against the headers. The tests run in the top folder of the checkout. */
class HeaderTest {
    @Test
    void everyPublicCallHasAMethod() throws IOException {
        List<String> declared = matches("(?m)^KARRI_API [^(]*\\bkarri_(\\w+)\\(", "include/karri");
        List<String> used =
            matches("\\bNative(?:\\.|::)(\\w+)", "examples/java/src/main/java/karri")
                .stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        assertTrue(declared.contains("insert_request"));
        // A builder makes the call for its record's defaults.
        assertEquals(List.of(), declared.stream().filter(name -> !name.endsWith("_init"))
            .filter(name -> !used.contains(name.replace("_", ""))).toList());
    }

    @Test
    void theLibraryIsOfTheSameVersion() throws IOException {
        assertEquals(Karri.VERSION, Karri.version());
        assertTrue(Karri.statusText(Status.NOMEM).contains("memory"));
        assertTrue(Files.readString(Path.of("examples/java/pom.xml"))
            .contains("<version>" + Karri.VERSION + "</version>"), "pom.xml has another version");
    }

    private static List<String> matches(String regex, String folder) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.list(Path.of(folder))) {
            for (Path file : files.toList()) {
                text.append(Files.readString(file));
            }
        }
        return Pattern.compile(regex).matcher(text).results().map(m -> m.group(1)).toList();
    }
}
