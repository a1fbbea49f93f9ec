package dev.weft.viewmodel.processor;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** Writes the constructors, each of which forwards to one of the superclass's. */
final class ConstructorWriter {
    /** The JVM allows a method 255 slots: one for {@code this}, and two for a long or a double. */
    private static final int MAX_PARAMETER_SLOTS = 254;

    private final Mirrors mirrors;
    private final TypeNames typeNames;
    private final Superclass superclass;
    private final List<PropertyModel> properties;
    private final TypeSpec.Builder type;

    /** The parameters of the constructors that take the values one by one. */
    private final List<List<TypeMirror>> positional = new ArrayList<>();

    ConstructorWriter(
            Mirrors mirrors,
            TypeNames typeNames,
            Superclass superclass,
            List<PropertyModel> properties,
            TypeSpec.Builder type) {
        this.mirrors = mirrors;
        this.typeNames = typeNames;
        this.superclass = superclass;
        this.properties = properties;
        this.type = type;
    }

    /** One for each of the superclass's, and then each again without the nullable values, if that is a new signature. */
    void addPositional(TypeElement viewModel) throws Refusal {
        Set<List<String>> signatures = new HashSet<>();
        for (List<PropertyModel> given : List.of(
                properties,
                properties.stream().filter(property -> !property.nullable()).toList())) {
            for (ExecutableElement constructor : superclass.constructors()) {
                List<TypeMirror> parameters = Stream.concat(
                                given.stream().map(PropertyModel::type),
                                constructor.getParameters().stream().map(Element::asType))
                        .toList();
                if (parameters.stream().mapToInt(ConstructorWriter::slots).sum() > MAX_PARAMETER_SLOTS) {
                    throw Refusal.error(
                            viewModel,
                            viewModel
                                    + " has more properties than a constructor can take. Split it into several view models");
                }
                if (signatures.add(erased(parameters))) {
                    positional.add(parameters);
                    type.addMethod(withValues(given, constructor));
                }
            }
        }
    }

    private List<String> erased(List<TypeMirror> parameters) {
        return parameters.stream().map(mirrors::erasedName).toList();
    }

    private static int slots(TypeMirror parameter) {
        return parameter.getKind() == TypeKind.LONG || parameter.getKind() == TypeKind.DOUBLE ? 2 : 1;
    }

    private MethodSpec withValues(List<PropertyModel> given, ExecutableElement forwarded) {
        NameAllocator names = newNames();
        boolean all = given.size() == properties.size();
        var method = like(forwarded, MethodSpec.constructorBuilder())
                .addJavadoc(
                        all
                                ? "Starts with these values.\n"
                                : "Starts with these values, and with {@code null} for the others.\n");
        given.forEach(
                property -> method.addParameter(typeNames.of(property), names.newName(property.name(), property)));
        List<ParameterSpec> parameters = parametersOf(forwarded, names);
        method.addParameters(parameters).addStatement("super($L)", String.join(", ", namesOf(parameters)));
        for (PropertyModel property : properties) {
            initialize(
                    method, property, CodeBlock.of("$L", all || !property.nullable() ? names.get(property) : "null"));
        }
        return method.build();
    }

    /**
     * One for each of the superclass's, with the builder after its parameters. In front of them it would make a call
     * such as {@code super(null, scope)} ambiguous.
     *
     * @param hidden the call that gives {@code isHidden()} its initial value, if there is one
     */
    void addWithBuilder(BuilderWriter builder, Defaults defaults, @Nullable CodeBlock hidden, boolean isAbstract) {
        for (ExecutableElement forwarded : superclass.constructors()) {
            int place = forwarded.getParameters().size() - (forwarded.isVarArgs() ? 1 : 0);
            if (wouldBeAmbiguous(forwarded, place)) {
                continue;
            }
            NameAllocator names = newNames();
            List<ParameterSpec> own = parametersOf(forwarded, names);
            String values = names.newName("initial");
            List<ParameterSpec> parameters = new ArrayList<>(own);
            parameters.add(
                    place, ParameterSpec.builder(builder.selfType(), values).build());
            var method = like(forwarded, MethodSpec.constructorBuilder())
                    .addJavadoc("Starts with the builder's values.\n")
                    .addAnnotation(AnnotationSpec.builder(SuppressWarnings.class)
                            .addMember("value", "$S", "NullAway")
                            .build())
                    .addParameters(parameters)
                    .addStatement("$L.$L()", values, BuilderWriter.CHECK)
                    .addStatement("super($L)", String.join(", ", namesOf(own)));
            properties.stream()
                    .sorted(Comparator.comparing(defaults::has)) // so that a default method can read the others
                    .forEach(property -> initialize(method, property, builder.valueOf(property, values)));
            if (hidden != null) {
                method.addStatement("this.setHidden($L)", hidden);
            }
            type.addMethod(method.build());
            if (!isAbstract) {
                List<String> arguments = new ArrayList<>(namesOf(own));
                arguments.add(place, "this");
                builder.addBuild(
                        like(forwarded, MethodSpec.methodBuilder("build")).addParameters(own), arguments);
            }
        }
    }

    /** Whether a call of a positional constructor, with {@code null} in the builder's place, would fit this one too. */
    private boolean wouldBeAmbiguous(ExecutableElement forwarded, int place) {
        List<String> leading = erased(forwarded.getParameters().stream()
                .limit(place)
                .map(Element::asType)
                .toList());
        return positional.stream()
                .anyMatch(other -> (forwarded.isVarArgs() ? other.size() > place : other.size() == place + 1)
                        && !other.get(place).getKind().isPrimitive()
                        && erased(other.subList(0, place)).equals(leading));
    }

    private static NameAllocator newNames() {
        var names = new NameAllocator();
        names.newName(Names.PROPERTY.simpleName()); // a parameter of that name would hide the class
        return names;
    }

    /** Gives the method all of the constructor's signature but the parameters. */
    private MethodSpec.Builder like(ExecutableElement forwarded, MethodSpec.Builder method) {
        typeNames.noteUse(forwarded);
        forwarded.getTypeParameters().forEach(parameter -> method.addTypeVariable(typeNames.variable(parameter)));
        forwarded.getThrownTypes().forEach(thrown -> method.addException(typeNames.of(thrown)));
        if (forwarded.isVarArgs()) {
            typeNames.warnings.add("unchecked");
        }
        return method.addModifiers(Modifier.PUBLIC).varargs(forwarded.isVarArgs());
    }

    private List<ParameterSpec> parametersOf(ExecutableElement forwarded, NameAllocator names) {
        List<ParameterSpec> parameters = new ArrayList<>();
        for (VariableElement parameter : forwarded.getParameters()) {
            boolean nullable = Mirrors.isNullable(parameter) || Mirrors.isNullable(parameter.asType());
            parameters.add(ParameterSpec.builder(
                            typeNames.of(parameter.asType(), nullable),
                            names.newName(parameter.getSimpleName().toString()))
                    .build());
        }
        return parameters;
    }

    private static List<String> namesOf(List<ParameterSpec> parameters) {
        return parameters.stream().map(ParameterSpec::name).toList();
    }

    private static void initialize(MethodSpec.Builder method, PropertyModel property, CodeBlock value) {
        method.addStatement(
                "this.$N = $T.$L(this, $S, $L)",
                MemberWriter.field(property),
                Names.PROPERTY,
                property.nullable() ? "nullable" : property.parametric() ? "parametric" : "required",
                property.name(),
                value);
    }
}
