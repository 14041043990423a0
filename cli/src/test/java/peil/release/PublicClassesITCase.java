package peil.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiHasAccessModifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every public class of a release, but for those of {@code internal} packages, by japicmp. */
@Tag("releases")
@Timeout(900)
class PublicClassesITCase {
  @ParameterizedTest
  @MethodSource("peil.release.Checkout#releases")
  void eachModuleIsSourceAndBinaryCompatible(Checkout release) throws IOException {
    List<String> breaks = new ArrayList<>();
    for (Map.Entry<String, Path> module : release.modules().entrySet()) {
      JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
      options.setAccessModifier(AccessModifier.PROTECTED);
      options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
      options.setOldClassPath(classPath(release));
      options.setNewClassPath(classPath(Checkout.TODAY));
      List<JApiClass> classes =
          new JarArchiveComparator(options)
              .compare(
                  List.of(archive(module.getValue())),
                  withDependencies(module.getKey()).stream()
                      .map(PublicClassesITCase::archive)
                      .toList());

      assertThat(classes).as(module.getKey()).anyMatch(type -> type.getOldClass().isPresent());
      classes.stream()
          .filter(
              type ->
                  type.getOldClass().isPresent()
                      && !type.getFullyQualifiedName().contains(".internal."))
          .forEach(
              type ->
                  breaks(type)
                      .forEach(
                          found ->
                              breaks.add(
                                  module.getKey() + ": " + type.getFullyQualifiedName() + found)));
    }
    assertThat(breaks).isEmpty();
  }

  private static List<String> classPath(Checkout checkout) throws IOException {
    return Stream.concat(Stream.of(checkout.jar()), checkout.libraries().stream())
        .map(Path::toString)
        .toList();
  }

  private static JApiCmpArchive archive(Path jar) {
    return new JApiCmpArchive(jar.toFile(), "0");
  }

  /** A class may move to a module that its old one depends on, as users then still get it. */
  private static Set<Path> withDependencies(String module) throws IOException {
    Path jar = Checkout.TODAY.modules().get(module);
    assertThat(jar).as("the module %s", module).isNotNull();
    Set<Path> jars = new TreeSet<>(Set.of(jar));
    try (JarFile file = new JarFile(jar.toFile())) {
      String pom =
          new String(
              file.getInputStream(file.getEntry("META-INF/maven/peil/" + module + "/pom.xml"))
                  .readAllBytes(),
              UTF_8);
      for (String used :
          Pattern.compile("<dependency>\\s*<groupId>peil</groupId>\\s*<artifactId>(.*?)<")
              .matcher(pom)
              .results()
              .map(found -> found.group(1))
              .toList()) {
        jars.addAll(withDependencies(used));
      }
    }
    return jars;
  }

  private static List<String> breaks(JApiClass type) {
    Map<JApiCompatibility, String> parts = new LinkedHashMap<>();
    parts.put(type, "");
    parts.put(type.getSuperclass(), ", its superclass");
    type.getInterfaces()
        .forEach(each -> parts.put(each, ", its interface " + each.getFullyQualifiedName()));
    type.getConstructors().forEach(each -> parts.put(each, ", a constructor"));
    type.getMethods().forEach(each -> parts.put(each, "." + each.getName() + "()"));
    type.getFields().forEach(each -> parts.put(each, "." + each.getName()));
    // japicmp also reports members that no other package could reach.
    parts
        .keySet()
        .removeIf(
            part ->
                !(part instanceof JApiClass)
                    && part instanceof JApiHasAccessModifier member
                    && member
                        .getAccessModifier()
                        .getOldModifier()
                        .filter(access -> access.getLevel() < AccessModifier.PROTECTED.getLevel())
                        .isPresent());
    // A new Protobuf field adds getters to an interface that only generated classes implement.
    boolean generated = type.getFullyQualifiedName().matches("peil\\.message\\.wire\\..*OrBuilder");
    List<String> breaks = new ArrayList<>();
    parts.forEach(
        (part, name) ->
            part.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .filter(
                    change ->
                        !(generated
                            && change.getType()
                                == JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE))
                .forEach(change -> breaks.add(name + ": " + change.getType())));
    return breaks;
  }
}
