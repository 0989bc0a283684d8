import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Makes a static method for each call of the library. One that can fail takes a {@code Call}, which
 * supplies its error and, if that comes first, its handle; and it throws in place of a status.
 */
final class Calls {
    // A class of its own links each call when it is first used, and lets the compiler inline it.
    private static final String METHOD = """
        static $RESULT $NAME($PARAMETERS) {
            final class Link {
                static final MethodHandle HANDLE = Library.link("$SYMBOL", $LAYOUTS);
            }
            try {
                $BODY;
            } catch (Throwable thrown) {
                throw Library.unchecked(thrown);
            }
        }
        """;

    private final Api api;

    Calls(Api api) {
        this.api = api;
    }

    String source() {
        return """
            import static java.lang.foreign.ValueLayout.*;

            import java.lang.foreign.FunctionDescriptor;
            import java.lang.foreign.MemorySegment;
            import java.lang.invoke.MethodHandle;

            /** The calls of the C library. */
            final class Native {
                private Native() { }

            """ + Names.join(api.functions, "\n", this::method).indent(4) + "}\n";
    }

    private String method(Api.Function function) {
        List<Api.Variable> all = function.parameters();
        boolean canFail = !all.isEmpty() && all.getLast().type().equals("karri_error");
        List<String> parameters = new ArrayList<>(canFail ? List.of("Call call") : List.of());
        List<String> arguments = new ArrayList<>();
        for (Api.Variable each : all) {
            if (each.type().equals("karri_error")) {
                arguments.add("call.error");
            } else if (canFail && arguments.isEmpty() && isHandle(each)) {
                arguments.add("call.self");
            } else {
                parameters.add(typeOf(each) + " " + Names.member(each.name()));
                arguments.add(Names.member(each.name()));
            }
        }
        String result = typeOf(function.result());
        String invoke = "Link.HANDLE.invokeExact(" + String.join(", ", arguments) + ")";
        String body = result.equals("void") ? invoke : "return (" + result + ") " + invoke;
        return METHOD.replace("$RESULT", canFail ? "void" : result)
            .replace("$NAME", Names.member(function.result().name()))
            .replace("$PARAMETERS", String.join(", ", parameters))
            .replace("$SYMBOL", function.result().name()).replace("$LAYOUTS", layouts(function))
            .replace("$BODY", canFail ? "call.check((int) " + invoke + ")" : body);
    }

    private String layouts(Api.Function function) {
        List<Api.Variable> all = new ArrayList<>(function.parameters());
        boolean isVoid = typeOf(function.result()).equals("void");
        if (!isVoid) {
            all.addFirst(function.result());
        }
        return "FunctionDescriptor.of" + (isVoid ? "Void(" : "(") + Names.join(all, ", ", each ->
            isPointer(each) ? "ADDRESS" : "JAVA_" + typeOf(each).toUpperCase(Locale.ROOT)) + ")";
    }

    private boolean isHandle(Api.Variable variable) {
        return variable.stars() == 1 && api.handles.contains(variable.type());
    }

    private static boolean isPointer(Api.Variable variable) {
        return variable.stars() > 0 || !variable.length().isEmpty();
    }

    private String typeOf(Api.Variable variable) {
        if (isPointer(variable)) {
            return "MemorySegment";
        }
        return variable.type().equals("void") ? "void" : api.primitive(variable.type())
            .orElseThrow(() -> new IllegalArgumentException("no Java type for " + variable));
    }
}
