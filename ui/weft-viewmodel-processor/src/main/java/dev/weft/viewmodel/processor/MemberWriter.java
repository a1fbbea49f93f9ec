package dev.weft.viewmodel.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Writes the fields and methods of the properties. */
final class MemberWriter {
    private final Mirrors mirrors;
    private final TypeNames typeNames;
    private final Inherited inherited;
    private final Defaults defaults;
    private final TypeSpec.Builder type;

    /** A type both as the compiler compares it and as it is written. */
    private record Spelled(TypeMirror mirror, TypeName name) {}

    private record Parameter(Spelled type, String name) {}

    MemberWriter(Mirrors mirrors, TypeNames typeNames, Inherited inherited, Defaults defaults, TypeSpec.Builder type) {
        this.mirrors = mirrors;
        this.typeNames = typeNames;
        this.inherited = inherited;
        this.defaults = defaults;
        this.type = type;
    }

    static String field(PropertyModel property) {
        return property.name() + "Property";
    }

    /** {@code properties} are the ones to write; {@code all} includes those that the superclass has. */
    void addMembers(TypeElement viewModel, List<PropertyModel> properties, List<PropertyModel> all) throws Refusal {
        for (PropertyModel property : properties) {
            addProperty(property);
        }
        if (!properties.isEmpty()) {
            addBindAll(viewModel, all, this::flowSource, "flow");
            addBindAll(viewModel, all, this::publisherSource, "publisher");
            addLookUp(properties);
        }
    }

    private void addProperty(PropertyModel property) throws Refusal {
        Element cause = property.accessor();
        String stem = property.stem();
        String field = field(property);
        String link = "{@link #" + property.accessorName() + "()}";
        var declared = new Spelled(property.type(), typeNames.of(property));
        typeNames.noteUse(cause);

        type.addField(
                ParameterizedTypeName.get(
                        Names.PROPERTY,
                        boxed(property).name(),
                        published(property).name()),
                field,
                Modifier.PRIVATE,
                Modifier.FINAL);
        var getter = method(cause, property.accessorName(), declared, List.of());
        if (defaults.followsAnother(property)) {
            getter.beginControlFlow("if (this.$N == null)", field)
                    .addStatement(
                            "throw new $T($S)",
                            IllegalStateException.class,
                            property.accessorName()
                                    + "() has no value yet. Declare it before the default method that reads it")
                    .endControlFlow();
        }
        getter.addStatement("return this.$N.get()", field);
        DocComment doc = property.doc();
        if (mirrors.elements.isDeprecated(cause) || (doc != null && doc.text().contains("@deprecated"))) {
            getter.addAnnotation(Deprecated.class);
        }
        type.addMethod((doc == null ? getter : getter.addJavadoc(doc.toCode())).build());
        type.addMethod(method(cause, "set" + stem, nothing(), List.of(new Parameter(declared, "value")))
                .addJavadoc("Sets $L.\n", link)
                .addStatement("this.$N.set(value)", field)
                .build());
        for (Spelled source : List.of(flowSource(property), publisherSource(property))) {
            type.addMethod(method(cause, "bind" + stem, nothing(), List.of(new Parameter(source, "source")))
                    .addJavadoc("Makes $L follow the source, in place of any earlier binding.\n", link)
                    .addStatement("this.$N.bind(source)", field)
                    .build());
        }
        type.addMethod(method(cause, "flowFor" + stem, generic(Names.STATE_FLOW, boxed(property)), List.of())
                .addJavadoc("$L as a flow.\n", link)
                .addStatement("return this.$N.flow()", field)
                .build());
        type.addMethod(method(cause, "publisherFor" + stem, generic(Names.PUBLISHER, published(property)), List.of())
                .addJavadoc(
                        property.parametric()
                                ? "$L as a publisher, which leaves out {@code null}.\n"
                                : "$L as a publisher.\n",
                        link)
                .addStatement("return this.$N.publisher()", field)
                .build());
    }

    private void addBindAll(
            TypeElement viewModel, List<PropertyModel> properties, Function<PropertyModel, Spelled> source, String kind)
            throws Refusal {
        var names = new NameAllocator();
        List<Parameter> parameters = properties.stream()
                .map(property -> new Parameter(source.apply(property), names.newName(property.name(), property)))
                .toList();
        var method =
                method(viewModel, "bind", nothing(), parameters).addJavadoc("Binds every property to a $L.\n", kind);
        properties.forEach(property -> method.addStatement("this.bind$L($N)", property.stem(), names.get(property)));
        type.addMethod(method.build());
    }

    private void addLookUp(List<PropertyModel> properties) {
        TypeName any = WildcardTypeName.subtypeOf(Object.class);
        var cases = CodeBlock.builder().add("return switch (name) {\n").indent();
        properties.forEach(property -> cases.add("case $S -> this.$N;\n", property.name(), field(property)));
        cases.add("default -> super.propertyNamed(name);\n").unindent().add("};\n");
        type.addMethod(MethodSpec.methodBuilder("propertyNamed")
                .addAnnotation(Override.class)
                .addModifiers(Modifier.PROTECTED)
                .returns(ParameterizedTypeName.get(Names.PROPERTY, any, any).annotated(Names.NULLABLE))
                .addParameter(String.class, "name")
                .addCode(cases.build())
                .build());
    }

    private MethodSpec.Builder method(Element cause, String name, Spelled result, List<Parameter> parameters)
            throws Refusal {
        var method =
                MethodSpec.methodBuilder(name).addModifiers(Modifier.PUBLIC).returns(result.name());
        parameters.forEach(parameter -> method.addParameter(parameter.type().name(), parameter.name()));
        boolean overrides = inherited.add(
                cause,
                name,
                result.mirror(),
                parameters.stream().map(parameter -> parameter.type().mirror()).toList());
        return overrides ? method.addAnnotation(Override.class) : method;
    }

    private Spelled nothing() {
        return new Spelled(mirrors.types.getNoType(TypeKind.VOID), TypeName.VOID);
    }

    private Spelled boxed(PropertyModel property) {
        return boxed(property, property.isWrittenNullable());
    }

    private Spelled boxed(PropertyModel property, boolean nullable) {
        TypeMirror mirror = property.type().getKind().isPrimitive()
                ? mirrors.types
                        .boxedClass(
                                mirrors.types.getPrimitiveType(property.type().getKind()))
                        .asType()
                : property.type();
        return new Spelled(mirror, typeNames.of(mirror, property.accessor().getReturnType(), nullable));
    }

    private Spelled published(PropertyModel property) {
        if (property.parametric() && property.type().getKind() == TypeKind.TYPEVAR) {
            return new Spelled(property.type(), boxed(property).name().annotated(Names.NON_NULL));
        }
        return property.nullable()
                ? generic(ClassName.get(Optional.class), boxed(property, false))
                : boxed(property, false);
    }

    private Spelled flowSource(PropertyModel property) {
        return generic(Names.FLOW, subtypeOf(boxed(property)));
    }

    private Spelled publisherSource(PropertyModel property) {
        return generic(Names.JDK_PUBLISHER, subtypeOf(published(property)));
    }

    private Spelled subtypeOf(Spelled bound) {
        return new Spelled(
                mirrors.types.getWildcardType(bound.mirror(), null), WildcardTypeName.subtypeOf(bound.name()));
    }

    private Spelled generic(ClassName raw, Spelled argument) {
        return new Spelled(
                mirrors.types.getDeclaredType(mirrors.named(raw.canonicalName()), argument.mirror()),
                ParameterizedTypeName.get(raw, argument.name()));
    }
}
