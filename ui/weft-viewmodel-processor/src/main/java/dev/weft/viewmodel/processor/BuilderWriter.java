package dev.weft.viewmodel.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import java.util.List;
import java.util.StringJoiner;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Writes the builder for one interface. It is a class of its own, and adds no method or member type to the view model:
 * a subclass would inherit those, and they could clash with its own.
 */
final class BuilderWriter {
    static final String CHECK = "requireInitialValues";

    final ClassName name;
    final TypeSpec.Builder type;

    private final TypeElement viewModel;
    private final ClassName base;
    private final TypeNames typeNames;
    private final Defaults defaults;
    private final NameAllocator members = new NameAllocator();

    /** The tag of the flag that tells a {@code null} that was given from none. */
    private record Given(PropertyModel property) {}

    BuilderWriter(
            Mirrors mirrors,
            TypeElement viewModel,
            TypeNames typeNames,
            Defaults defaults,
            List<PropertyModel> properties) {
        this.name = mirrors.generated.builderOf(viewModel);
        this.base = mirrors.generated.baseOf(viewModel);
        this.viewModel = viewModel;
        this.typeNames = typeNames;
        this.defaults = defaults;
        this.type = TypeSpec.classBuilder(name)
                .addJavadoc("""
                        The initial values of a {@link $T}, by name. One that is left out comes from its default method,
                        or is {@code null} if it is nullable.
                        """, base)
                .addModifiers(Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addJavadoc("Starts with no values.\n")
                        .addModifiers(Modifier.PUBLIC)
                        .build());
        List.of("build", "equals", "wait").forEach(members::newName);
        properties.forEach(property -> members.newName(property.name(), property));
        properties.forEach(this::addProperty);
        addCheck(properties);
    }

    /** Whether the class is a builder from an earlier compilation. */
    static boolean hasWritten(TypeElement existing) {
        return ElementFilter.methodsIn(existing.getEnclosedElements()).stream()
                .anyMatch(method -> method.getSimpleName().contentEquals(CHECK));
    }

    TypeName selfType() {
        return withVariables(name);
    }

    private TypeName withVariables(ClassName raw) {
        TypeName[] variables = viewModel.getTypeParameters().stream()
                .map(parameter -> TypeVariableName.get(parameter.getSimpleName().toString()))
                .toArray(TypeName[]::new);
        return variables.length == 0 ? raw : ParameterizedTypeName.get(raw, variables);
    }

    private boolean needsFlag(PropertyModel property) {
        return property.parametric() || (property.nullable() && defaults.has(property));
    }

    private void addProperty(PropertyModel property) {
        String field = members.get(property);
        TypeName declared = typeNames.of(property);
        type.addField(
                declared.isPrimitive()
                        ? declared.box().annotated(Names.NULLABLE)
                        : typeNames.of(property.type(), property.accessor().getReturnType(), true),
                field);
        var setter = MethodSpec.methodBuilder(field)
                .addJavadoc("Sets the initial value of {@link $T#$L()}.\n", base, property.accessorName())
                .addModifiers(Modifier.PUBLIC)
                .returns(selfType())
                .addParameter(declared, "value");
        if (!declared.isPrimitive() && !property.nullable() && !property.parametric()) {
            setter.beginControlFlow("if (value == null)")
                    .addStatement(
                            "throw new $T($S)",
                            NullPointerException.class,
                            "The property " + property.name() + " must not be null")
                    .endControlFlow();
        }
        setter.addStatement("this.$N = value", field);
        if (needsFlag(property)) {
            String flag = members.newName("has" + property.stem(), new Given(property));
            type.addField(TypeName.BOOLEAN, flag);
            setter.addStatement("this.$N = true", flag);
        }
        type.addMethod(setter.addStatement("return this").build());
    }

    private CodeBlock isMissing(PropertyModel property, String builder) {
        return needsFlag(property)
                ? CodeBlock.of("!$L.$N", builder, members.get(new Given(property)))
                : CodeBlock.of("$L.$N == null", builder, members.get(property));
    }

    private void addCheck(List<PropertyModel> properties) {
        var check = MethodSpec.methodBuilder(CHECK);
        List<PropertyModel> required = properties.stream()
                .filter(property -> !property.nullable() && !defaults.has(property))
                .toList();
        if (!required.isEmpty()) {
            check.addStatement("var missing = new $T($S)", StringJoiner.class, ", ");
            required.forEach(property -> check.beginControlFlow("if ($L)", isMissing(property, "this"))
                    .addStatement("missing.add($S)", property.name())
                    .endControlFlow());
            check.beginControlFlow("if (missing.length() > 0)")
                    .addStatement(
                            "throw new $T($S + missing\n+ $S)",
                            IllegalStateException.class,
                            viewModel.getSimpleName() + " has no initial value for ",
                            ". Give one to the builder, or make the accessor a default method")
                    .endControlFlow();
        }
        type.addMethod(check.build());
    }

    /** The property's initial value, for a constructor that has the builder in a variable. */
    CodeBlock valueOf(PropertyModel property, String builder) {
        CodeBlock given = CodeBlock.of("$L.$N", builder, members.get(property));
        CodeBlock fallback = defaults.callFor(property);
        return fallback == null ? given : CodeBlock.of("$L ? $L : $L", isMissing(property, builder), fallback, given);
    }

    /** Finishes a method that has a constructor's other parameters. */
    void addBuild(MethodSpec.Builder method, List<String> arguments) {
        type.addMethod(method.addJavadoc("Makes a view model that starts with these values.\n")
                .returns(withVariables(base))
                .addStatement("return new $T($L)", withVariables(base), String.join(", ", arguments))
                .build());
    }
}
