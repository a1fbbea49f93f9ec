package dev.weft.viewmodel.processor;

import com.palantir.javapoet.TypeName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.AnnotatedConstruct;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** Questions about the compiler's model of the source. */
final class Mirrors {
    final Elements elements;
    final Types types;
    final GeneratedNames generated;

    private final Map<String, TypeElement> byName = new HashMap<>();

    Mirrors(ProcessingEnvironment environment) {
        elements = environment.getElementUtils();
        types = environment.getTypeUtils();
        generated = new GeneratedNames(elements);
    }

    static @Nullable AnnotationMirror annotation(Element element, String qualifiedName) {
        return element.getAnnotationMirrors().stream()
                .filter(mirror ->
                        typeOf(mirror.getAnnotationType()).getQualifiedName().contentEquals(qualifiedName))
                .findFirst()
                .orElse(null);
    }

    /** Any library's {@code Nullable} counts. */
    static boolean isNullable(AnnotatedConstruct construct) {
        return isMarked(construct, "Nullable");
    }

    static boolean isMarked(AnnotatedConstruct construct, String simpleName) {
        return construct.getAnnotationMirrors().stream()
                .anyMatch(mirror ->
                        mirror.getAnnotationType().asElement().getSimpleName().contentEquals(simpleName));
    }

    static TypeElement typeOf(TypeMirror declared) {
        return (TypeElement) ((DeclaredType) declared).asElement();
    }

    static Element ownerOf(Element member) {
        return Objects.requireNonNull(member.getEnclosingElement());
    }

    /** The element and those around it, up to its module. */
    static Stream<Element> outward(Element element) {
        return Stream.iterate(element, Objects::nonNull, Element::getEnclosingElement);
    }

    static boolean isPublic(TypeElement type) {
        return outward(type)
                .filter(TypeElement.class::isInstance)
                .allMatch(each -> each.getModifiers().contains(Modifier.PUBLIC));
    }

    TypeElement named(String qualifiedName) {
        return byName.computeIfAbsent(qualifiedName, elements::getTypeElement);
    }

    String erasedName(TypeMirror type) {
        return TypeName.get(types.erasure(type)).withoutAnnotations().toString();
    }

    boolean inSamePackage(Element first, Element second) {
        return elements.getPackageOf(first)
                .getQualifiedName()
                .contentEquals(elements.getPackageOf(second).getQualifiedName());
    }

    /** Whether a top-level class beside {@code neighbour} can name the type. */
    boolean isVisible(TypeElement type, Element neighbour) {
        return isPublic(type)
                || (inSamePackage(type, neighbour)
                        && outward(type).noneMatch(each -> each.getModifiers().contains(Modifier.PRIVATE)));
    }

    /** The type and all its supertypes, each once, the furthest first. */
    static Set<TypeElement> lineage(TypeElement type) throws Refusal {
        Set<TypeElement> found = new LinkedHashSet<>();
        addLineage(type, found);
        return found;
    }

    private static void addLineage(TypeElement type, Set<TypeElement> found) throws Refusal {
        List<TypeMirror> supertypes = new ArrayList<>(type.getInterfaces());
        supertypes.addFirst(type.getSuperclass());
        for (TypeMirror supertype : supertypes) {
            if (supertype.getKind() == TypeKind.ERROR) {
                throw Refusal.unresolved(type, supertype);
            }
            if (supertype.getKind() == TypeKind.DECLARED && !found.contains(typeOf(supertype))) {
                addLineage(typeOf(supertype), found);
            }
        }
        found.add(type);
    }

    static boolean includes(Set<TypeElement> lineage, String qualifiedName) {
        return lineage.stream().anyMatch(type -> type.getQualifiedName().contentEquals(qualifiedName));
    }

    /** The type, and every type that is written inside it. */
    static Stream<TypeMirror> parts(TypeMirror type) {
        Stream<? extends @Nullable TypeMirror> inner = switch (type.getKind()) {
            case DECLARED, ERROR -> ((DeclaredType) type).getTypeArguments().stream();
            case ARRAY -> Stream.of(((ArrayType) type).getComponentType());
            case WILDCARD ->
                Stream.concat(
                        Stream.ofNullable(((WildcardType) type).getExtendsBound()),
                        Stream.ofNullable(((WildcardType) type).getSuperBound()));
            default -> Stream.empty();
        };
        return Stream.concat(Stream.of(type), inner.flatMap(Mirrors::parts));
    }

    /** Checks that the generated class, which stands beside {@code neighbour}, can name the type. */
    void requireUsable(TypeMirror type, Element user, Element neighbour) throws Refusal {
        for (TypeMirror part : parts(type).toList()) {
            if (part.getKind() == TypeKind.ERROR && generated.resolve(part, neighbour) == null) {
                throw Refusal.unresolved(user, part);
            }
            if (part.getKind() == TypeKind.DECLARED && !isVisible(typeOf(part), neighbour)) {
                throw Refusal.error(user, "The generated class cannot see " + typeOf(part) + ". Make that type public");
            }
        }
    }
}
