import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Makes a record, with its builder and its layout in memory, for each struct. */
final class Records {
    /**
     * A component of a record. {@code read} is an expression and {@code write} a statement, in
     * which the struct lies at {@code at} in {@code memory}.
     */
    private record Component(Api.Variable field, String type, String initial, String read,
                             String write) {
        String name() {
            return Names.member(field.name());
        }
    }

    /** Builders start from zero, but for these. */
    private static final Map<String, String> INITIAL = Map.of(
        "karri_edge.drive", "Karri.NEVER", "karri_edge.walk", "Karri.NEVER",
        "karri_vehicle.end", "Karri.NEVER", "karri_visit.node", "Karri.NO_NODE");

    /** Numbers that are 0 or 1. */
    private static final Set<String> BOOLEANS =
        Set.of("karri_vehicle_state.retiring", "karri_vehicle_state.paused");

    private static final String RECORD = """
        import static java.lang.foreign.ValueLayout.*;

        import java.lang.foreign.MemorySegment;
        import java.util.*;

        /**
         * {@code $STRUCT}. $COMMENT
        $PARAMS */
        public record $NAME($COMPONENTS) {
            static final Struct<$NAME> STRUCT = new Struct<>($BYTES, $NAME::read, $NAME::write);

            /** Later releases may add components, so prefer {@link #builder}. */
            public $NAME {
        $COPIES    }

            /** Starts from the defaults. */
            public static Builder builder() {
                return $START;
            }

            /** Starts from this one. */
            public Builder toBuilder() {
                Builder builder = new Builder();
        $FILLS        return builder;
            }

            private static $NAME read(MemorySegment memory, long at) {
                return new $NAME(
        $READS);
            }

            private void write(MemorySegment memory, long at, Call call) {
        $WRITES    }

            /** Makes a {@link $NAME}. A field that counts only with a flag also sets that. */
            public static final class Builder {
        $FIELDS
                private Builder() { }

        $SETTERS        /** Gives the record. */
                public $NAME build() {
                    return new $NAME($NAMES);
                }
            }
        $ENUMS}
        """;

    /** The fields that no record has, as {@code struct.field}. */
    final List<String> unbound = new ArrayList<>();
    /** C that compiles only if the compiler lays out each struct as we do. */
    final StringBuilder assertions = new StringBuilder();

    private final Api api;
    private final Enums enums;

    Records(Api api, Enums enums) {
        this.api = api;
        this.enums = enums;
    }

    String source(Api.Struct struct) {
        List<Component> all = new ArrayList<>();
        int bytes = layOut(struct, all);
        String name = Names.type(struct.name());
        String init = struct.name() + "_init";
        boolean hasInit = api.functions.stream().anyMatch(f -> f.result().name().equals(init));
        return RECORD.replace("$NAMES", Names.join(all, ", ", Component::name))
            .replace("$START", hasInit ? "STRUCT.defaults(Native::" + Names.member(init)
                + ").toBuilder()" : "new Builder()")
            .replace("$NAME", name).replace("$STRUCT", struct.name())
            .replace("$BYTES", Integer.toString(bytes))
            .replace("$COMMENT", Names.html(struct.comment()))
            .replace("$PARAMS", Names.join(all, "", c ->
                " * @param " + c.name() + " " + Names.html(c.field().comment()) + "\n"))
            .replace("$COMPONENTS", Names.join(all, ", ", c -> c.type() + " " + c.name()))
            .replace("$COPIES", Names.join(all, "", Records::copy).indent(8))
            .replace("$FILLS", Names.join(all, "\n", c ->
                "builder.%1$s = this.%1$s;".formatted(c.name())).indent(8))
            .replace("$READS", Names.join(all, ",\n", Component::read).indent(12).stripTrailing())
            .replace("$WRITES", Names.join(all, "\n", Component::write).indent(8))
            .replace("$FIELDS", Names.join(all, "\n", c -> "private " + c.type() + " " + c.name()
                + (c.initial().isEmpty() ? "" : " = " + c.initial()) + ";").indent(8))
            .replace("$SETTERS", Names.join(all, "", c -> setter(struct, c)).indent(8))
            .replace("$ENUMS", Names.join(enums.inside(name), "", e -> "\n" + e.source())
                .indent(4));
    }

    /** Places each field at its own alignment, as all 64-bit systems do. Returns the size. */
    private int layOut(Api.Struct struct, List<Component> components) {
        int offset = 0;
        int alignment = 4;
        boolean isLength = false; // of the list before it, which writes it
        for (Api.Variable field : struct.fields()) {
            int width = field.stars() == 0 && api.primitive(field.type()).orElse("")
                .matches("int|float") ? 4 : 8;
            alignment = Math.max(alignment, width);
            offset = Math.ceilDiv(offset, width) * width;
            assertThat("offsetof(%s, %s) == %s".formatted(struct.name(), field.name(), offset));
            if (!isLength && !field.name().matches("size|reserved\\d*")) {
                component(struct, field, offset).ifPresentOrElse(components::add,
                    () -> unbound.add(struct.name() + "." + field.name()));
            }
            isLength = isList(struct, field);
            offset += width * lengthOf(field);
        }
        int bytes = Math.ceilDiv(offset, alignment) * alignment;
        assertThat("sizeof(%s) == %s".formatted(struct.name(), bytes));
        return bytes;
    }

    private Optional<Component> component(Api.Struct struct, Api.Variable field, int offset) {
        String at = "memory, at + " + offset;
        String value = "this." + Names.member(field.name());
        if (field.length().equals("KARRI_LOAD_KINDS")) {
            return Optional.of(new Component(field, "Loads", "Loads.NONE",
                "Loads.read(" + at + ")", value + ".write(" + at + ");"));
        } else if (!field.length().isEmpty() || field.stars() > 1) {
            return Optional.empty();
        } else if (field.stars() == 0) {
            return api.primitive(field.type()).map(type -> number(struct, field, type, offset));
        } else if (field.type().equals("char")) {
            return Optional.of(new Component(field, "String", "", "Call.stringAt(" + at + ")",
                "memory.set(ADDRESS, at + " + offset + ", call.string(" + value + "));"));
        } else if (api.structs.stream().noneMatch(each -> each.name().equals(field.type()))) {
            return Optional.empty();
        }
        // The library only ever reads a pointer to a struct.
        String type = Names.type(field.type());
        return Optional.of(isList(struct, field)
            ? new Component(field, "List<" + type + ">", "", "null",
                "call.pointToAll(%s, %s.STRUCT, %s);".formatted(at, type, value))
            : new Component(field, type, "", "null",
                "memory.set(ADDRESS, at + %s, call.optional(%s.STRUCT, %s));"
                    .formatted(offset, type, value)));
    }

    private Component number(Api.Struct struct, Api.Variable field, String type, int offset) {
        String place = "JAVA_" + type.toUpperCase(Locale.ROOT) + ", at + " + offset;
        String get = "memory.get(" + place + ")";
        String set = "memory.set(" + place + ", %s);";
        String value = "this." + Names.member(field.name());
        String named = enums.of(struct, field).map(Enums.JavaEnum::qualified).orElse(null);
        if (BOOLEANS.contains(struct.name() + "." + field.name())) {
            return new Component(field, "boolean", "", get + " != 0",
                set.formatted(value + " ? 1 : 0"));
        } else if (named == null) {
            String initial = INITIAL.getOrDefault(struct.name() + "." + field.name(), "");
            return new Component(field, type, initial, get, set.formatted(value));
        }
        String codes = named + ".CODES";
        return field.name().equals("flags")
            ? new Component(field, "Set<" + named + ">", codes + ".setOf(0)",
                codes + ".setOf(" + get + ")", set.formatted(codes + ".bits(" + value + ")"))
            : new Component(field, named, codes + ".of(0)", codes + ".of(" + get + ")",
                set.formatted("Codes.code(" + value + ")"));
    }

    /** Keeps a record from changing along with a collection that it was given. */
    private static String copy(Component c) {
        if (c.type().startsWith("Set<")) {
            return "flags = %1$s.CODES.setOf(%1$s.CODES.bits(flags));\n".formatted(flagType(c));
        }
        return c.type().startsWith("List<")
            ? "%1$s = %1$s == null ? null : List.copyOf(%1$s);\n".formatted(c.name()) : "";
    }

    private String setter(Api.Struct struct, Component c) {
        if (c.type().startsWith("Set<")) {
            return """
                /** Adds flags to those that are set. */
                public Builder flags(%1$s... added) {
                    flags = %1$s.CODES.with(flags, added);
                    return this;
                }

                /** Takes flags away. */
                public Builder without(%1$s... removed) {
                    flags = %1$s.CODES.without(flags, removed);
                    return this;
                }

                """.formatted(flagType(c));
        }
        return Names.javadoc(c.field().comment()) + """
            public Builder %1$s(%2$s value) {
                this.%1$s = value;
                return %3$s;
            }

            """.formatted(c.name(), c.type(),
                flagOf(struct, c.field()).map(flag -> "flags(" + flag + ")").orElse("this"));
    }

    /** The flag that puts a field in force: one of its name, or that its comment starts "with". */
    private Optional<String> flagOf(Api.Struct struct, Api.Variable field) {
        return struct.fields().stream().filter(each -> each.name().equals("flags")).findAny()
            .flatMap(flags -> enums.of(struct, flags))
            .flatMap(flags -> flags.constants().stream()
                .filter(flag -> flags.nameOf(flag).equalsIgnoreCase(field.name())
                    || field.comment().matches("(?s)[Ww]ith " + flag.name() + "\\b.*"))
                .findFirst().map(flag -> flags.qualified() + "." + flags.nameOf(flag)));
    }

    private static String flagType(Component c) {
        return c.type().substring("Set<".length(), c.type().length() - 1);
    }

    /** Whether this is a pointer that its length follows. */
    private static boolean isList(Api.Struct struct, Api.Variable field) {
        int next = struct.fields().indexOf(field) + 1;
        return field.stars() == 1 && next < struct.fields().size()
            && struct.fields().get(next).type().equals("size_t");
    }

    private int lengthOf(Api.Variable field) {
        return field.length().isEmpty() ? 1 : Integer.parseInt(api.defines.stream()
            .filter(each -> each.name().equals(field.length())).map(Api.Constant::value)
            .findAny().orElse(field.length()));
    }

    private void assertThat(String condition) {
        assertions.append("_Static_assert(%1$s, \"%1$s\");\n".formatted(condition));
    }
}
