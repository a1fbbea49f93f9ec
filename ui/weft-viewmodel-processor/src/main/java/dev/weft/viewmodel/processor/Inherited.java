package dev.weft.viewmodel.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** The methods that a generated class inherits, against which it checks those that it adds. */
final class Inherited {
    private record Member(ExecutableElement element, ExecutableType type) {
        boolean is(Modifier modifier) {
            return element.getModifiers().contains(modifier);
        }

        boolean isOfClass() {
            return Mirrors.ownerOf(element).getKind() == ElementKind.CLASS;
        }
    }

    private final Mirrors mirrors;
    private final TypeElement viewModel;

    /** By name and erased parameter types; supertypes come before their subtypes. */
    private final Map<String, List<Member>> bySignature = new HashMap<>();

    private final Set<String> generated = new HashSet<>();

    Inherited(Mirrors mirrors, TypeElement viewModel, Superclass superclass) throws Refusal {
        this.mirrors = mirrors;
        this.viewModel = viewModel;
        for (TypeElement type : superclass.lineage()) {
            addMethods(type, superclass.type());
        }
        for (TypeElement type : Mirrors.lineage(viewModel)) {
            if (!superclass.lineage().contains(type)) {
                addMethods(type, viewModel);
            }
        }
    }

    private void addMethods(TypeElement declaring, TypeElement seenFrom) {
        for (ExecutableElement method : ElementFilter.methodsIn(declaring.getEnclosedElements())) {
            Set<Modifier> modifiers = method.getModifiers();
            if (!modifiers.contains(Modifier.PRIVATE)
                    && !(modifiers.contains(Modifier.STATIC)
                            && declaring.getKind().isInterface())) {
                var type = (ExecutableType) mirrors.types.asMemberOf((DeclaredType) seenFrom.asType(), method);
                bySignature
                        .computeIfAbsent(
                                signature(method.getSimpleName(), type.getParameterTypes()), _ -> new ArrayList<>())
                        .add(new Member(method, type));
            }
        }
    }

    private String signature(CharSequence name, List<? extends TypeMirror> parameters) {
        return name + parameters.stream().map(mirrors::erasedName).collect(Collectors.joining(", ", "(", ")"));
    }

    /** Registers a generated method, and returns whether it overrides an inherited one. */
    boolean add(Element cause, String name, TypeMirror result, List<TypeMirror> parameters) throws Refusal {
        String signature = signature(name, parameters);
        if (!generated.add(signature)) {
            throw Refusal.error(
                    Properties.blame(viewModel, cause),
                    "Two properties clash: both need a method " + signature + ". Rename one");
        }
        List<Member> members = bySignature.getOrDefault(signature, List.of());
        for (Member member : members) {
            if (member.is(Modifier.FINAL) || member.is(Modifier.STATIC) || !fits(result, parameters, member.type())) {
                throw Refusal.error(
                        Properties.blame(viewModel, cause),
                        "The generated method " + signature + " would clash with the one of "
                                + member.element().getEnclosingElement() + ". Rename the property or that method");
            }
        }
        return !members.isEmpty();
    }

    private boolean fits(TypeMirror result, List<TypeMirror> parameters, ExecutableType overridden) {
        for (int i = 0; i < parameters.size(); i++) {
            if (!mirrors.types.isSameType(
                    parameters.get(i), overridden.getParameterTypes().get(i))) {
                return false;
            }
        }
        TypeMirror expected = overridden.getReturnType();
        boolean exact = expected.getKind() == TypeKind.VOID
                || expected.getKind().isPrimitive()
                || result.getKind() == TypeKind.VOID;
        return exact ? expected.getKind() == result.getKind() : mirrors.types.isSubtype(result, expected);
    }

    /** Refuses a non-null property that the superclass has already, with a setter that takes {@code null}. */
    void requireSameNullness(PropertyModel property) throws Refusal {
        for (Member member : bySignature.getOrDefault(signature(property.accessorName(), List.of()), List.of())) {
            if (member.isOfClass()
                    && !member.is(Modifier.ABSTRACT)
                    && !property.nullable()
                    && Mirrors.isNullable(member.element().getReturnType())) {
                throw Refusal.error(
                        Properties.blame(viewModel, property.accessor()),
                        property.accessor() + " is nullable in "
                                + member.element().getEnclosingElement()
                                + ". Mark it @Nullable here too, or choose a superClass without the property");
            }
        }
    }

    /** Whether a method is left for a subclass to write. */
    boolean leavesAbstractMethod() {
        return bySignature.entrySet().stream()
                .anyMatch(entry -> !generated.contains(entry.getKey()) && isAbstract(entry.getValue()));
    }

    /** A class's method wins over any interface's, and among either kind the most derived one. */
    private static boolean isAbstract(List<Member> members) {
        List<Member> ofClasses = members.stream().filter(Member::isOfClass).toList();
        return (ofClasses.isEmpty() ? members : ofClasses).getLast().is(Modifier.ABSTRACT);
    }
}
