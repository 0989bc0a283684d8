import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Writes the part of the binding that follows from the headers: constants, enums, records and
 * calls.
 *
 * <p>Usage: {@code java Generate.java HEADERS LIBRARY OUT}. It fills {@code OUT/sources} and {@code
 * OUT/resources}, and writes {@code OUT/layout.c}, with which a C compiler checks the layouts.
 */
final class Generate {
    /** Exceptions stand for the first, and Java has no use for the second. */
    private static final Set<String> NO_RECORD = Set.of("karri_error", "karri_allocator");

    private final Api api = new Api();
    private final Path out;

    private Generate(Path out) {
        this.out = out;
    }

    public static void main(String[] arguments) throws IOException {
        Generate generate = new Generate(Path.of(arguments[2]));
        generate.writeSources(headersIn(Path.of(arguments[0])));
        generate.copyLibrary(Path.of(arguments[1]));
    }

    /** With karri.h first, so that its records own the enums that others share. */
    private static List<Path> headersIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".h")).sorted()
                .sorted(Comparator.comparing(file -> !file.endsWith("karri.h"))).toList();
        }
    }

    private void writeSources(List<Path> headers) throws IOException {
        for (Path header : headers) {
            api.read(Files.readString(header).replace("\r\n", "\n"));
        }
        Enums enums = new Enums(api);
        Records records = new Records(api, enums);
        for (Api.Struct struct : api.structs) {
            if (!NO_RECORD.contains(struct.name())) {
                write(Names.type(struct.name()), records.source(struct));
            }
        }
        for (Enums.JavaEnum each : enums.inside("")) {
            write(each.name(), each.source());
        }
        List<Api.Constant> constants = new ArrayList<>(api.defines);
        constants.addAll(enums.leftOver());
        write("Constants", "/** The constants of the C library. */\nclass Constants {\n"
            + Names.join(constants, "\n", Generate::declaration).indent(4) + "}\n");
        write("Native", new Calls(api).source());
        Files.writeString(out.resolve("layout.c"),
            Names.join(headers, "", header -> "#include <karri/" + header.getFileName() + ">\n")
            + records.assertions
            + Names.join(records.unbound, "", field -> "#error Java has no " + field + "\n"));
    }

    private static String declaration(Api.Constant constant) {
        String value = constant.value().replaceAll("U?INT64_C\\((\\w+)\\)", "$1L")
            .replace("UINT64_MAX", "-1L").replace("UINT32_MAX", "-1")
            .replace("INT64_MAX", "Long.MAX_VALUE").replaceAll("\\bKARRI_", "");
        String type = constant.value().contains("INT64") ? "long" : "int";
        return Names.javadoc(constant.comment()) + "public static final "
            + (value.startsWith("\"") ? "String" : type) + " "
            + constant.name().substring("KARRI_".length()) + " = " + value + ";";
    }

    private void write(String type, String source) throws IOException {
        Path folder = Files.createDirectories(out.resolve("sources/karri"));
        Files.writeString(folder.resolve(type + ".java"),
            "// Generated from include/karri/*.h.\npackage karri;\n\n" + source);
    }

    /** To where {@code Library} looks for it on a system of this kind. */
    private void copyLibrary(Path library) throws IOException {
        String system = System.getProperty("os.name").split(" ")[0] + "-"
            + System.getProperty("os.arch");
        Path folder = out.resolve("resources/karri/" + system);
        Files.copy(library, Files.createDirectories(folder).resolve(System.mapLibraryName("karri")),
            StandardCopyOption.REPLACE_EXISTING);
    }
}
