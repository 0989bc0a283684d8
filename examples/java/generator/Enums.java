import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes Java's enums. A field has one if its comment starts with a constant of it, or with their
 * prefix, as {@code KARRI_OUTCOME_} does. The enum then stands inside the first such record.
 */
final class Enums {
    /** {@code owner} is the record that holds it, or empty. */
    record JavaEnum(String owner, String name, String prefix, List<Api.Constant> constants) {
        String qualified() {
            return owner.isEmpty() ? name : owner + "." + name;
        }

        String nameOf(Api.Constant constant) {
            return constant.name().replaceFirst("^(KARRI_ERR_|" + prefix + "|KARRI_)", "");
        }

        String source() {
            return """
                /** The constants {@code $PREFIX} of the C library. */
                public enum $NAME implements Coded {
                $CONSTANTS;

                    static final Codes<$NAME> CODES = new Codes<>(values());
                    private final int code;

                    $NAME(int code) {
                        this.code = code;
                    }

                    @Override
                    public int code() {
                        return code;
                    }
                }
                """.replace("$NAME", name).replace("$PREFIX", prefix)
                .replace("$CONSTANTS", Names.join(constants, ",\n", each ->
                    Names.javadoc(each.comment()) + nameOf(each) + "(" + each.value() + ")")
                    .indent(4).stripTrailing());
        }
    }

    private static final Api.Constant AUTO = new Api.Constant("KARRI_AUTO", "0", "the default");

    /** Names for enums that have no typedef, and belong to no one record, by a constant of each. */
    private static final Map<String, String> SHARED =
        Map.of("KARRI_WHOLE_RIDE", "RidePart", "KARRI_FILE_NODES", "CsvFile");

    private final Api api;
    private final Map<Api.Enumeration, JavaEnum> made = new HashMap<>();

    Enums(Api api) {
        this.api = api;
        for (Api.Enumeration each : api.enumerations) {
            String name = each.name().isEmpty() ? SHARED.get(each.constants().getFirst().name())
                : Names.type(each.name());
            if (name != null) {
                made.put(each, new JavaEnum("", name, prefixOf(each), each.constants()));
            }
        }
    }

    /** The enum of a field, if it has one. */
    Optional<JavaEnum> of(Api.Struct struct, Api.Variable field) {
        Matcher word = Pattern.compile("KARRI_\\w+")
            .matcher(field.name().equals("part") ? "KARRI_WHOLE_RIDE" : field.comment());
        if (!field.type().equals("uint32_t") || !word.lookingAt()
                || word.group().equals(AUTO.name())) {
            return Optional.empty();
        }
        return api.enumerations.stream().filter(each -> isNamedBy(each, word.group())).findFirst()
            .map(found -> made.computeIfAbsent(found, each -> make(each, struct, field, word)));
    }

    List<JavaEnum> inside(String owner) {
        return api.enumerations.stream().map(made::get)
            .filter(each -> each != null && each.owner().equals(owner)).toList();
    }

    /** The constants that belong to no enum of Java's, once all records are made. */
    List<Api.Constant> leftOver() {
        return api.enumerations.stream().filter(each -> !made.containsKey(each))
            .flatMap(each -> each.constants().stream()).toList();
    }

    private static JavaEnum make(Api.Enumeration enumeration, Api.Struct struct,
                                 Api.Variable field, Matcher word) {
        String prefix = word.group().endsWith("_") ? word.group() : prefixOf(enumeration);
        List<Api.Constant> constants = new ArrayList<>(enumeration.constants());
        String name = Names.type(field.name());
        if (field.name().equals("flags")) {
            name = "Flag";
        } else if (struct.name().equals("karri_options")) {
            name = Names.type(prefix.substring(0, prefix.length() - 1));
            if (constants.stream().noneMatch(each -> each.value().equals("0"))) {
                constants.addFirst(AUTO);
            }
        }
        return new JavaEnum(Names.type(struct.name()), name, prefix, constants);
    }

    private static boolean isNamedBy(Api.Enumeration enumeration, String word) {
        List<String> names = enumeration.constants().stream().map(Api.Constant::name).toList();
        return word.endsWith("_") ? names.stream().allMatch(name -> name.startsWith(word))
            : names.contains(word);
    }

    /** The whole words with which all the constants start. */
    private static String prefixOf(Api.Enumeration enumeration) {
        String prefix = enumeration.constants().getFirst().name();
        do {
            prefix = prefix.replaceFirst("[^_]+_?$", "");
        } while (!isNamedBy(enumeration, prefix));
        return prefix;
    }
}
