package dev.weft.api;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.StringEntry;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One of Weft's published modules, as this build has compiled it. */
record Library(ModuleDescriptor descriptor, Path classes) {
    /** Those on the class path of the tests, by name. */
    static final List<Library> ALL = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath().normalize())
            .filter(Library::isLibrary)
            .flatMap(classes -> ModuleFinder.of(classes).findAll().stream()
                    .map(module -> new Library(module.descriptor(), classes)))
            .sorted(Comparator.comparing(Library::name))
            .toList();

    /** A library's classes are a jar named after it, or the folder target/classes in a folder named after it. */
    private static boolean isLibrary(Path entry) {
        Path named = entry.endsWith("classes") ? entry.getParent().getParent() : entry;
        return named.getFileName().toString().startsWith("weft-");
    }

    String name() {
        return descriptor.name();
    }

    /** The packages that are exported to everyone. */
    List<String> exportedPackages() {
        return descriptor.exports().stream()
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source)
                .sorted()
                .toList();
    }

    /** Every string literal in its classes. */
    Set<String> stringConstants() throws IOException {
        Set<String> constants = new HashSet<>();
        try (ModuleReader reader =
                ModuleFinder.of(classes).find(name()).orElseThrow().open()) {
            for (String file :
                    reader.list().filter(name -> name.endsWith(".class")).toList()) {
                try (InputStream in = reader.open(file).orElseThrow()) {
                    for (PoolEntry entry :
                            ClassFile.of().parse(in.readAllBytes()).constantPool()) {
                        if (entry instanceof StringEntry constant) {
                            constants.add(constant.stringValue());
                        }
                    }
                }
            }
        }
        return constants;
    }
}
