import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the public headers declare, in their order. */
final class Api {
    /** A field or a parameter. {@code length} is that of an array, and otherwise empty. */
    record Variable(String type, int stars, String name, String length, String comment) { }

    record Constant(String name, String value, String comment) { }

    /** {@code name} is empty unless the enum has a typedef. */
    record Enumeration(String name, List<Constant> constants) { }

    record Struct(String name, List<Variable> fields, String comment) { }

    record Function(Variable result, List<Variable> parameters) { }

    private static final String COMMENT = "/\\*(?:[^*]|\\*(?!/))*+\\*/";
    private static final String TRAILING = " *(" + COMMENT + ")?";
    private static final String BODY = "\\{((?:" + COMMENT + "|[^}])*+)\\}";

    final List<Constant> defines = new ArrayList<>();
    final List<Enumeration> enumerations = new ArrayList<>();
    final List<Struct> structs = new ArrayList<>();
    final List<Function> functions = new ArrayList<>();
    final List<String> handles = new ArrayList<>();
    private final List<Variable> aliases = new ArrayList<>();

    void read(String header) {
        for (MatchResult m : all("^#define (KARRI_(?!API)\\w+) +(.+?)" + TRAILING + "$", header)) {
            defines.add(new Constant(m.group(1), m.group(2), words(m.group(3))));
        }
        for (MatchResult m : all("^(?:typedef )?enum (\\w*) ?" + BODY, header)) {
            enumerations.add(new Enumeration(m.group(1), constants(m.group(2))));
        }
        for (MatchResult m : all("^(" + COMMENT + "\n)?typedef struct (\\w+) " + BODY, header)) {
            structs.add(new Struct(m.group(2), fields(m.group(3)), words(m.group(1))));
        }
        for (MatchResult m : all("^typedef struct (\\w+) \\w+;", header)) {
            handles.add(m.group(1));
        }
        for (MatchResult m : all("^typedef (\\w+ \\w+);", header)) {
            aliases.addAll(variables(m.group(1), ""));
        }
        for (MatchResult m : all("^KARRI_API ([^(]+)\\(([^;]*)\\);", header)) {
            List<Variable> parameters = new ArrayList<>();
            for (String parameter : m.group(2).replaceAll(COMMENT, "").split(",(?![^(]*\\))")) {
                parameters.addAll(variables(parameter, ""));
            }
            functions.add(new Function(variables(m.group(1), "").getFirst(), parameters));
        }
    }

    /** The Java type that holds a C number, or empty for any other type. */
    Optional<String> primitive(String type) {
        return switch (type) {
            case "int", "int32_t", "uint32_t" -> Optional.of("int");
            case "int64_t", "uint64_t", "size_t" -> Optional.of("long");
            case "double", "float" -> Optional.of(type);
            default -> enumerations.stream().anyMatch(each -> each.name().equals(type))
                ? Optional.of("int")
                : aliases.stream().filter(alias -> alias.name().equals(type)).findAny()
                    .flatMap(alias -> primitive(alias.type()));
        };
    }

    private static List<Constant> constants(String body) {
        return all(COMMENT + "|(KARRI_\\w+) = ([^,/\\n]+),?" + TRAILING, body).stream()
            .filter(m -> m.group(1) != null)
            .map(m -> new Constant(m.group(1), m.group(2).strip(), words(m.group(3)))).toList();
    }

    /** A field without a comment beside it takes the one above, unless that heads a group. */
    private static List<Variable> fields(String body) {
        List<Variable> fields = new ArrayList<>();
        for (MatchResult m : all("(?:\\s*(" + COMMENT + "))*\\s*([^;/]+);" + TRAILING, body)) {
            String above = words(m.group(1)).endsWith(":") ? "" : words(m.group(1));
            fields.addAll(variables(m.group(2), m.group(3) == null ? above : words(m.group(3))));
        }
        return fields;
    }

    /** Reads a declaration such as {@code const karri_node *from, to[2]}. */
    private static List<Variable> variables(String declaration, String comment) {
        String plain = declaration.replaceAll("\\bconst\\b", "").strip()
            .replaceAll("(?s).*\\(\\*(\\w+)\\).*", "void *$1"); // a pointer to a function
        String type = plain.split("\\W", 2)[0];
        Matcher m = Pattern.compile("([* ]*)(\\w+)(?:\\[(\\w+)\\])?")
            .matcher(plain.substring(type.length()));
        return m.results().map(each -> new Variable(type, each.group(1).replace(" ", "").length(),
            each.group(2), each.group(3) == null ? "" : each.group(3), comment)).toList();
    }

    private static String words(String comment) {
        return comment == null ? "" : comment.replaceAll("/\\*|\\*/|\\n *\\*(?!/)", "").strip();
    }

    private static List<MatchResult> all(String regex, String text) {
        return Pattern.compile(regex, Pattern.MULTILINE).matcher(text).results().toList();
    }
}
