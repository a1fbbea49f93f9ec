package dev.weft.api;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Writes what users see of a type as Java declarations, with qualified names and in a fixed order. */
final class Declarations {
    /** These say how a member works, or give advice, and not how it may be used. {@code AnnotationsTest} checks Weft's own. */
    private static final Pattern PRIVATE_MATTERS = Pattern.compile(
            "synchronized|volatile|transient|native|@java\\.lang\\.(Override|SuppressWarnings).*|@dev\\.weft\\.annotation\\..*");

    /** Fields, then the constructors, whose name is {@code <init>}, and then the methods. */
    private static final Comparator<Element> MEMBER_ORDER = comparing(
                    (Element member) -> !member.getKind().isField())
            .thenComparing(member -> member.getSimpleName().toString())
            .thenComparing(Object::toString);

    private Declarations() {}

    /** The types that users see in a package or a type, each followed by its nested ones. */
    static Stream<TypeElement> typesIn(Element owner) {
        return ElementFilter.typesIn(owner.getEnclosedElements()).stream()
                .filter(Declarations::isVisible)
                .sorted(comparing(Object::toString))
                .flatMap(type -> Stream.concat(Stream.of(type), typesIn(type)));
    }

    private static boolean isVisible(Element element) {
        return element.getModifiers().contains(Modifier.PUBLIC)
                || element.getModifiers().contains(Modifier.PROTECTED);
    }

    /** The type's head and then its members, one a line. Of a sealed type's subtypes it names the exported ones. */
    static List<String> of(TypeElement type, Set<String> exported) {
        List<String> lines = new ArrayList<>(List.of(head(type, exported)));
        if (type.getKind() == ElementKind.ENUM) {
            lines.add(type.getEnclosedElements().stream()
                    .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
                    .map(Element::getSimpleName)
                    .collect(joining(", ", "    ", "")));
        }
        type.getEnclosedElements().stream()
                .filter(Declarations::isVisible)
                .filter(member -> member.getKind() == ElementKind.FIELD || member instanceof ExecutableElement)
                .sorted(MEMBER_ORDER)
                .forEach(member -> lines.add("    " + member(member)));
        return lines;
    }

    private static String head(TypeElement type, Set<String> exported) {
        String kind = type.getKind() == ElementKind.ANNOTATION_TYPE
                ? "@interface"
                : type.getKind().name().toLowerCase(Locale.ROOT);
        Stream<TypeMirror> superclass = Stream.of(type.getSuperclass())
                .filter(parent -> type.getKind() == ElementKind.CLASS && !isObject(parent));
        Stream<String> permitted = type.getPermittedSubclasses().stream()
                .map(subtype -> exported.contains(subtype.toString()) ? subtype.toString() : "others")
                .distinct()
                .sorted();
        return modifiers(type)
                + kind + " " + type.getQualifiedName()
                + list("<", typeParameters(type), ">")
                + list("(", type.getRecordComponents().stream().map(Declarations::variable), ")")
                + list(" extends ", superclass, "")
                + list(type.getKind().isInterface() ? " extends " : " implements ", type.getInterfaces().stream(), "")
                + list(" permits ", permitted, "");
    }

    private static String member(Element member) {
        if (member instanceof ExecutableElement method) {
            return modifiers(method) + list("<", typeParameters(method), "> ") + signature(method);
        }
        Object constant = ((VariableElement) member).getConstantValue();
        return modifiers(member) + variable(member) + list(" = ", Stream.ofNullable(constant), "");
    }

    private static String signature(ExecutableElement method) {
        String name = method.getKind() == ElementKind.CONSTRUCTOR
                ? method.getEnclosingElement().getSimpleName().toString()
                : method.getReturnType() + " " + method.getSimpleName();
        String parameters = list("", method.getParameters().stream().map(Element::asType), "");
        return name + "(" + (method.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + list(" throws ", method.getThrownTypes().stream(), "")
                + list(" default ", Stream.ofNullable(method.getDefaultValue()), "");
    }

    private static String variable(Element variable) {
        return variable.asType() + " " + variable.getSimpleName();
    }

    private static Stream<String> typeParameters(Parameterizable generic) {
        return generic.getTypeParameters().stream().map(Declarations::typeParameter);
    }

    private static String typeParameter(TypeParameterElement parameter) {
        String bounds = parameter.getBounds().stream()
                .filter(bound -> !isObject(bound))
                .map(Object::toString)
                .collect(joining(" & "));
        return parameter.getSimpleName() + (bounds.isEmpty() ? "" : " extends " + bounds);
    }

    private static boolean isObject(TypeMirror type) {
        return type.getKind() == TypeKind.DECLARED && type.toString().equals("java.lang.Object");
    }

    /** The annotations and modifiers, each followed by a space. */
    static String modifiers(Element element) {
        return Stream.concat(
                        element.getAnnotationMirrors().stream(),
                        element.getModifiers().stream()
                                .filter(modifier -> modifier != Modifier.ABSTRACT
                                        || !element.getKind().isInterface()))
                .map(Object::toString)
                .filter(PRIVATE_MATTERS.asMatchPredicate().negate())
                .map(word -> word + " ")
                .collect(joining());
    }

    /** The items between the prefix and the suffix, or nothing at all if there are none. */
    private static String list(String prefix, Stream<?> items, String suffix) {
        String joined = items.map(Object::toString).collect(joining(", "));
        return joined.isEmpty() ? "" : prefix + joined + suffix;
    }
}
