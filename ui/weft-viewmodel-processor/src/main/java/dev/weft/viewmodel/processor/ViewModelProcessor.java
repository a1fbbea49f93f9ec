package dev.weft.viewmodel.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.JavaFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/**
 * Writes {@code BaseFooImpl} and {@code BaseFooBuilder} for each interface {@code Foo} that has {@code @Published}
 * properties. It looks at every type, because an interface may inherit all of its properties and bear no annotation itself.
 */
@SupportedAnnotationTypes("*")
public final class ViewModelProcessor extends AbstractProcessor {
    // By name, as elements do not outlive a round.
    private final Set<String> interfaces = new LinkedHashSet<>();
    private final Set<String> subclasses = new LinkedHashSet<>();
    private final Set<String> misused = new HashSet<>();
    private final Map<String, String> writtenFor = new HashMap<>();

    /** Called by the compiler. */
    public ViewModelProcessor() {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        var mirrors = new Mirrors(processingEnv);
        ElementFilter.typesIn(round.getRootElements()).forEach(this::survey);
        List<TypeElement> pending = interfaces.stream().map(mirrors::named).toList();
        SubClassRequests requests = matchSubclasses(mirrors, pending, round.processingOver());
        int written = writtenFor.size();
        generateAll(mirrors, requests, false);
        if (writtenFor.size() == written || round.processingOver()) {
            // No later round would help those that name their own generated classes, or each other's.
            interfaces.stream().map(mirrors::named).forEach(mirrors.generated::promise);
            generateAll(mirrors, requests, round.processingOver());
        }
        return false;
    }

    private void generateAll(Mirrors mirrors, SubClassRequests requests, boolean lastRound) {
        for (TypeElement viewModel : interfaces.stream().map(mirrors::named).toList()) {
            try {
                generate(mirrors, viewModel, requests);
            } catch (Refusal refusal) {
                if (refusal.temporary && !lastRound) {
                    continue;
                }
                // An interface that only has a missing supertype may be no view model, and the compiler reports it.
                if (!refusal.temporary || Properties.areDeclaredIn(viewModel)) {
                    report(refusal);
                }
            }
            interfaces.remove(nameOf(viewModel));
            requests.subclassesOf(viewModel).forEach(subclass -> subclasses.remove(nameOf(subclass)));
        }
    }

    private void survey(TypeElement type) {
        boolean sound = isSound(type);
        for (Element member : type.getEnclosedElements()) {
            if (member instanceof TypeElement nested) {
                survey(nested);
            } else {
                sound &= isSound(member);
            }
        }
        if (!sound) {
            misused.add(nameOf(type));
        }
        if (processingEnv.getElementUtils().getTypeElement(nameOf(type)) == null) {
            if (Properties.areDeclaredIn(type) || Mirrors.annotation(type, Names.SUB_CLASS) != null) {
                report(Refusal.error(
                        type,
                        "A generated class cannot name a type of a compact source file. Move it to a file of its own"));
            }
            return;
        }
        if (type.getKind() == ElementKind.INTERFACE) {
            interfaces.add(nameOf(type));
        }
        if (Mirrors.annotation(type, Names.SUB_CLASS) != null) {
            subclasses.add(nameOf(type));
        }
    }

    private boolean isSound(Element element) {
        String misuse = Properties.isPublished(element) ? Properties.misuse(element) : null;
        if (misuse != null) {
            report(Refusal.error(element, misuse));
        }
        return misuse == null;
    }

    private SubClassRequests matchSubclasses(Mirrors mirrors, List<TypeElement> pending, boolean lastRound) {
        var requests = new SubClassRequests(mirrors);
        var byBaseName = pending.stream()
                .collect(Collectors.groupingBy(
                        type -> mirrors.generated.baseOf(type).simpleName()));
        for (String subclass : List.copyOf(subclasses)) {
            try {
                requests.add(mirrors.named(subclass), byBaseName);
            } catch (Refusal refusal) {
                if (!refusal.temporary || lastRound) {
                    report(refusal);
                    subclasses.remove(subclass);
                }
            }
        }
        return requests;
    }

    private void generate(Mirrors mirrors, TypeElement viewModel, SubClassRequests requests) throws Refusal {
        Set<TypeElement> lineage = Mirrors.lineage(viewModel);
        if (lineage.stream().anyMatch(type -> misused.contains(nameOf(type)))) {
            return; // reported where the annotation is
        }
        if (lineage.stream().noneMatch(Properties::areDeclaredIn)) {
            for (TypeElement subclass : requests.subclassesOf(viewModel)) {
                report(Refusal.error(
                        subclass,
                        viewModel + " has no @Published properties, so no class is generated for it. Add one"));
            }
            return;
        }
        if (!Mirrors.includes(lineage, Names.VIEW_MODEL)) {
            throw Refusal.error(
                    viewModel,
                    viewModel + " has @Published properties but is not a ViewModel. Make it extend ViewModel");
        }
        if (viewModel.getModifiers().contains(Modifier.SEALED)) {
            throw Refusal.error(viewModel, "The generated class cannot implement a sealed interface. Remove sealed");
        }
        mirrors.requireUsable(viewModel.asType(), viewModel, viewModel);
        for (TypeParameterElement parameter : viewModel.getTypeParameters()) {
            for (TypeMirror bound : parameter.getBounds()) {
                mirrors.requireUsable(bound, viewModel, viewModel);
            }
        }
        List<PropertyModel> properties = new Properties(mirrors).of(viewModel, lineage);
        Superclass superclass = requests.superclassOf(viewModel, lineage);
        superclass.requireFit(mirrors, viewModel, properties);
        List<JavaFile> files = new BaseClassWriter(mirrors, viewModel, superclass, properties).write();
        String base = mirrors.generated.baseOf(viewModel).canonicalName();
        String rival = writtenFor.putIfAbsent(base, nameOf(viewModel));
        if (rival != null) {
            throw Refusal.error(
                    viewModel, viewModel + " and " + rival + " both need the class " + base + ". Rename one");
        }
        for (JavaFile file : files) {
            write(file, viewModel);
        }
    }

    private void write(JavaFile file, TypeElement viewModel) throws Refusal {
        String name = ClassName.get(file.packageName(), file.typeSpec().name()).canonicalName();
        try (var out =
                processingEnv.getFiler().createSourceFile(name, viewModel).openWriter()) {
            out.write(DocComment.restoreMarkdown(file.toString()));
        } catch (IOException failure) {
            throw Refusal.error(
                    viewModel,
                    "Cannot write " + name + " (" + failure.getMessage()
                            + "). If you have a class of that name, rename it");
        }
    }

    private static String nameOf(TypeElement type) {
        return type.getQualifiedName().toString();
    }

    private void report(Refusal refusal) {
        processingEnv.getMessager().printError(refusal.getMessage(), refusal.element);
    }
}
