package karri;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loads the native library: the one in the jar, unless {@code KARRI_LIBRARY} names another. */
@SuppressWarnings("restricted")
final class Library {
    private static final SymbolLookup SYMBOLS = load();

    private Library() { }

    static MethodHandle link(String name, FunctionDescriptor signature) {
        return Linker.nativeLinker().downcallHandle(SYMBOLS.find(name).orElseThrow(() ->
            new UnsatisfiedLinkError("libkarri has no " + name + "; the binding needs version "
                + Karri.VERSION)), signature);
    }

    /** A method handle is declared to throw anything, but a downcall throws nothing checked. */
    static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }

    private static SymbolLookup load() {
        String named = System.getenv("KARRI_LIBRARY");
        if (named != null && !named.isEmpty()) {
            return SymbolLookup.libraryLookup(Path.of(named), Arena.global());
        }
        String system = System.getProperty("os.name").split(" ")[0] + "-"
            + System.getProperty("os.arch");
        String name = System.mapLibraryName("karri");
        try (InputStream packed = Library.class.getResourceAsStream(system + "/" + name)) {
            if (packed == null) {
                throw new UnsatisfiedLinkError("this jar has no libkarri for " + system
                    + ": build it here with `make java`, or set KARRI_LIBRARY");
            }
            // A system loads libraries only from files.
            Path folder = Files.createTempDirectory("karri");
            Path file = folder.resolve(name);
            folder.toFile().deleteOnExit();
            file.toFile().deleteOnExit();
            Files.copy(packed, file);
            return SymbolLookup.libraryLookup(file, Arena.global());
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot unpack libkarri into java.io.tmpdir", failure);
        }
    }
}
