package dev.weft.viewmodel.processor;

import com.palantir.javapoet.ClassName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/**
 * Names the classes that are generated for an interface, in one round. A name depends on the whole package, compiled
 * classes included, so it does not change with the set of files that a build happens to compile.
 */
final class GeneratedNames {
    /** A class that this round is going to write. */
    record Promised(ClassName name, TypeElement viewModel) {}

    private final Elements elements;
    private final Map<PackageElement, List<TypeElement>> viewModels = new HashMap<>();
    private final List<Promised> promised = new ArrayList<>();

    GeneratedNames(Elements elements) {
        this.elements = elements;
    }

    ClassName baseOf(TypeElement viewModel) {
        return ClassName.get(ClassName.get(viewModel).packageName(), "Base" + stemOf(viewModel) + "Impl");
    }

    /** It gives way to a class of the user's. */
    ClassName builderOf(TypeElement viewModel) {
        ClassName name = baseOf(viewModel).peerClass("Base" + stemOf(viewModel) + "Builder");
        while (elements.getTypeElement(name.canonicalName()) instanceof TypeElement taken
                && !BuilderWriter.hasWritten(taken)) {
            name = name.peerClass(name.simpleName() + "_");
        }
        return name;
    }

    /** The simple name; but a nested interface that shares it with another view model adds its enclosing types. */
    private String stemOf(TypeElement viewModel) {
        String simple = viewModel.getSimpleName().toString();
        if (!viewModel.getNestingKind().isNested() || !isViewModel(viewModel) || !isWanted(simple, viewModel)) {
            return simple;
        }
        String joined = joined(viewModel, "");
        return isWanted(joined, viewModel) ? joined(viewModel, "_") : joined;
    }

    private static String joined(TypeElement type, String separator) {
        return String.join(separator, ClassName.get(type).simpleNames());
    }

    private boolean isWanted(String stem, TypeElement asker) {
        return viewModels
                .computeIfAbsent(
                        elements.getPackageOf(asker),
                        owner -> viewModelsIn(owner).toList())
                .stream()
                .filter(other -> !other.equals(asker))
                .anyMatch(other -> other.getSimpleName().contentEquals(stem)
                        || (joined(other, "").equals(stem)
                                && !asker.getSimpleName().contentEquals(stem)));
    }

    private static Stream<TypeElement> viewModelsIn(Element owner) {
        return ElementFilter.typesIn(owner.getEnclosedElements()).stream()
                .flatMap(
                        type -> Stream.concat(Stream.of(type).filter(GeneratedNames::isViewModel), viewModelsIn(type)));
    }

    private static boolean isViewModel(TypeElement type) {
        try {
            return type.getKind() == ElementKind.INTERFACE
                    && Mirrors.lineage(type).stream().anyMatch(Properties::areDeclaredIn);
        } catch (Refusal unresolved) {
            return Properties.areDeclaredIn(type);
        }
    }

    /** Lets the interface's classes be named before they exist. */
    void promise(TypeElement type) {
        if (isViewModel(type)) {
            promised.add(new Promised(baseOf(type), type));
            promised.add(new Promised(builderOf(type), type));
        }
    }

    /** The promised class that an unresolved type means. Imports are out of a processor's sight, so the nearest wins. */
    @Nullable
    Promised resolve(TypeMirror unresolved, Element neighbour) {
        String written = Mirrors.typeOf(unresolved).getQualifiedName().toString();
        List<Promised> candidates = promised.stream()
                .filter(each -> each.name().canonicalName().equals(written)
                        || each.name().simpleName().equals(written))
                .toList();
        return candidates.stream()
                .filter(each -> candidates.size() == 1
                        || elements.getPackageOf(each.viewModel()).equals(elements.getPackageOf(neighbour)))
                .findFirst()
                .orElse(null);
    }
}
