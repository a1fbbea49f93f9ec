package dev.weft.viewmodel.processor;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;

/** The runtime's types, by name: the processor does not depend on them. */
final class Names {
    static final String PUBLISHED = "dev.weft.viewmodel.Published";
    static final String SUB_CLASS = "dev.weft.viewmodel.PublishedSubClass";
    static final String VIEW_MODEL = "dev.weft.viewmodel.ViewModel";
    static final String VIEW_MODEL_IMPL = "dev.weft.viewmodel.ViewModelImpl";
    static final String LIFECYCLE = "dev.weft.viewmodel.LifecycleViewModel";
    static final String LIFECYCLE_IMPL = "dev.weft.viewmodel.LifecycleViewModelImpl";

    static final ClassName PROPERTY = ClassName.get("dev.weft.viewmodel", "Property");
    static final ClassName FLOW = ClassName.get("dev.weft.flow", "Flow");
    static final ClassName STATE_FLOW = ClassName.get("dev.weft.flow", "StateFlow");
    static final ClassName PUBLISHER = ClassName.get("dev.weft.streams", "Publisher");
    static final ClassName JDK_PUBLISHER = ClassName.get("java.util.concurrent", "Flow", "Publisher");
    static final ClassName NULL_MARKED = ClassName.get("org.jspecify.annotations", "NullMarked");
    static final AnnotationSpec NULLABLE = AnnotationSpec.builder(ClassName.get("org.jspecify.annotations", "Nullable"))
            .build();
    static final AnnotationSpec NON_NULL = AnnotationSpec.builder(ClassName.get("org.jspecify.annotations", "NonNull"))
            .build();

    private Names() {}
}
