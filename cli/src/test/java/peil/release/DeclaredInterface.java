package peil.release;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.Descriptors;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import peil.cli.Peil;
import peil.input.BadInputException;
import peil.main.ReceiverMain;
import peil.message.Json;
import peil.message.Topics;
import peil.message.wire.Wire;
import peil.scenario.ScenarioReader;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Prints what a build's classes declare to users, one fact a line. It runs on that build's class
 * path, so it may use only what the first release has. It takes the build's own jars.
 */
public final class DeclaredInterface {
  private static final Map<String, String> SCENARIOS =
      Map.of(
          "the file", "{zzz: 1}",
          "a stream", "streams: [{zzz: 1}]",
          "a segment", "streams: [{id: a, segments: [{zzz: 1}]}]",
          "a tap", "streams: [{id: a, segments: [{frames: 1, taps: [{zzz: 1}]}]}]");

  /** The lists of a segment that the first release lacks. */
  private static final List<String> LATER_LISTS =
      List.of("spurs", "noise_bands", "paths", "neighbours");

  private final Set<String> facts = new TreeSet<>();

  private DeclaredInterface() {}

  public static void main(String[] jars) throws Exception {
    DeclaredInterface found = new DeclaredInterface();
    found.command(new CommandLine(Peil.class).getCommandSpec());
    found.command(new CommandLine(ReceiverMain.class).getCommandSpec());
    found.protobuf(Wire.getDescriptor());
    found.scenarioKeys();
    Topics.DEFAULT.all().forEach(topic -> found.facts.add("topic " + topic));
    for (String jar : jars) {
      found.jsonRecords(jar);
    }
    found.facts.forEach(System.out::println);
  }

  private void command(CommandSpec command) {
    String name = command.qualifiedName();
    facts.add("command " + name);
    for (OptionSpec option : command.options()) {
      Stream.of(option.names()).forEach(each -> argument(name + " " + each, option));
    }
    for (PositionalParamSpec parameter : command.positionalParameters()) {
      argument(name + " argument " + parameter.index(), parameter);
    }
    command.subcommands().values().forEach(sub -> command(sub.getCommandSpec()));
  }

  private void argument(String name, ArgSpec argument) {
    facts.add("option " + name + " takes " + argument.arity().min());
    if (!argument.splitRegex().isEmpty()) {
      facts.add("option " + name + " takes a list");
    }
    if (argument.required()) {
      facts.add("required " + name);
    }
  }

  private void protobuf(Descriptors.FileDescriptor file) {
    for (Descriptors.Descriptor message : file.getMessageTypes()) {
      for (Descriptors.FieldDescriptor field : message.getFields()) {
        facts.add(
            "protobuf "
                + field.getFullName()
                + " = "
                + field.getNumber()
                + " "
                + field.toProto().getLabel()
                + " "
                + field.getType()
                + field.toProto().getTypeName()
                + (field.getContainingOneof() == null
                    ? ""
                    : " in " + field.getContainingOneof().getName()));
      }
    }
    file.getEnumTypes()
        .forEach(
            type ->
                type.getValues()
                    .forEach(
                        value ->
                            facts.add(
                                "protobuf " + value.getFullName() + " = " + value.getNumber())));
  }

  /** The reader lists the keys that it takes when it meets another. */
  private void scenarioKeys() {
    SCENARIOS.forEach(this::scenarioKeys);
    for (String list : LATER_LISTS) {
      if (facts.contains("scenario key of a segment: " + list)) {
        scenarioKeys(
            list,
            "streams: [{id: a, segments: [{frames: 1, channel: AWGN, snr_db: 0, "
                + list
                + ": [{zzz: 1}]}]}]");
      }
    }
  }

  private void scenarioKeys(String place, String text) {
    try {
      ScenarioReader.parse("", text);
      throw new AssertionError(text);
    } catch (BadInputException e) {
      Stream.of(e.getMessage().split("the keys here are ", 2)[1].split(", ", -1))
          .forEach(key -> facts.add("scenario key of " + place + ": " + key));
    }
  }

  /** Writes a sample of each record that has a constant {@code TYPE}. */
  private void jsonRecords(String jar) throws Exception {
    try (JarFile file = new JarFile(jar)) {
      for (String entry :
          file.stream()
              .map(JarEntry::getName)
              .filter(name -> name.matches("peil/[\\w/$]+\\.class") && !name.contains("Vector"))
              .toList()) {
        Class<?> type =
            Class.forName(
                entry.replace(".class", "").replace('/', '.'), false, getClass().getClassLoader());
        for (Field field : type.isRecord() ? type.getDeclaredFields() : new Field[0]) {
          if (field.getName().equals("TYPE")) {
            field.setAccessible(true);
            JsonFields.add(
                "a record",
                new ObjectMapper()
                    .readTree(Json.write((String) field.get(null), (Record) sample(type))),
                facts);
          }
        }
      }
    }
  }

  private static Object sample(Type generic) throws ReflectiveOperationException {
    if (generic instanceof ParameterizedType collection) {
      return collection.getRawType() == Map.class
          ? Map.of()
          : Collections.singletonList(sample(collection.getActualTypeArguments()[0]));
    }
    if (generic instanceof WildcardType wildcard) {
      return sample(wildcard.getUpperBounds()[0]);
    }
    Class<?> type = (Class<?>) generic;
    if (type.isRecord()) {
      List<Object> values = new ArrayList<>();
      for (RecordComponent component : type.getRecordComponents()) {
        values.add(sample(component.getGenericType()));
      }
      Constructor<?> canonical =
          type.getDeclaredConstructor(
              Stream.of(type.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      return canonical.newInstance(values.toArray());
    }
    if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), 1);
      Array.set(array, 0, sample(type.getComponentType()));
      return array;
    }
    return switch (type.getSimpleName().toLowerCase(Locale.ROOT)) {
      case "string" -> "text";
      case "boolean" -> true;
      case "int", "integer" -> 1;
      case "long" -> 1L;
      case "float" -> 0.5f;
      case "double" -> 0.5;
      default -> type.isEnum() ? type.getEnumConstants()[0] : null;
    };
  }
}
