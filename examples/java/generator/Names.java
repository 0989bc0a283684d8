import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.SourceVersion;

/** Turns C's names and comments into Java's. */
final class Names {
    /** Methods of Object, which no component of a record may be called. */
    private static final Set<String> TAKEN = Set.of("clone", "finalize", "notify", "wait");

    private Names() { }

    /** {@code karri_max_wait} becomes {@code maxWait}. */
    static String member(String name) {
        String camel = camel(name);
        return SourceVersion.isKeyword(camel) || TAKEN.contains(camel) ? camel + "Value" : camel;
    }

    /** {@code karri_ch_options} becomes {@code HierarchyOptions}. */
    static String type(String name) {
        String camel =
            camel(name.replace("_ch_", "_hierarchy_").replaceFirst("^karri_call$", "trip_call"));
        return camel.substring(0, 1).toUpperCase(Locale.ROOT) + camel.substring(1);
    }

    /** A documentation comment, or nothing for an empty text. */
    static String javadoc(String comment) {
        return comment.isBlank() ? "" : "/** " + html(comment) + " */\n";
    }

    static String html(String comment) {
        return comment.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
            .replaceAll("`([^`]*)`", "{@code $1}");
    }

    static <T> String join(Collection<T> items, String separator, Function<T, String> text) {
        return items.stream().map(text).collect(Collectors.joining(separator));
    }

    private static String camel(String name) {
        return Pattern.compile("_(.)")
            .matcher(name.toLowerCase(Locale.ROOT).replaceFirst("^karri_", ""))
            .replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT));
    }
}
