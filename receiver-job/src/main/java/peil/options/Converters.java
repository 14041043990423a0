package peil.options;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import peil.adaptation.AdaptationSettings;
import peil.input.internal.Excerpt;
import peil.job.Delivery;
import peil.message.Topics;
import peil.options.internal.Spelling;
import peil.receiver.ReceiverKind;
import peil.tensor.Device;
import picocli.CommandLine;

/** How options are read from text. */
public final class Converters {
  private Converters() {}

  /** Teaches a command line the types of the options in this package. */
  public static CommandLine register(CommandLine command) {
    return command
        .setExpandAtFiles(false)
        .registerConverter(Integer.class, whole(Integer::valueOf))
        .registerConverter(int.class, whole(Integer::valueOf))
        .registerConverter(Long.class, whole(Long::valueOf))
        .registerConverter(long.class, whole(Long::valueOf))
        .registerConverter(Double.class, of(Double::valueOf))
        .registerConverter(double.class, of(Double::valueOf))
        .registerConverter(Path.class, of(Path::of))
        .registerConverter(ReceiverKind.class, of(ReceiverKind::parse))
        .registerConverter(Topics.class, of(Topics::new))
        .registerConverter(AdaptationSettings.Mode.class, choice(AdaptationSettings.Mode.class))
        .registerConverter(AdaptationSettings.Site.class, choice(AdaptationSettings.Site.class))
        .registerConverter(AdaptationSettings.Labels.class, choice(AdaptationSettings.Labels.class))
        .registerConverter(Device.Choice.class, choice(Device.Choice.class))
        .registerConverter(Delivery.class, choice(Delivery.class));
  }

  /** For a parser that refuses with an {@link IllegalArgumentException}. */
  public static <T> CommandLine.ITypeConverter<T> of(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (NumberFormatException e) {
        throw new CommandLine.TypeConversionException(
            "'"
                + Excerpt.name(text)
                + "' is not a number"
                + (text.matches("[-+]?\\d+,\\d+") ? "; write decimals with a point" : ""));
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    };
  }

  private static <T> CommandLine.ITypeConverter<T> whole(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (NumberFormatException e) {
        throw new CommandLine.TypeConversionException(
            "'"
                + Excerpt.name(text)
                + (text.matches("[-+]?\\d+")
                    ? "' has too many digits"
                    : "' is not a whole number in digits alone"));
      }
    };
  }

  /** For an enum whose constants are written in lower case, with hyphens. */
  public static <T extends Enum<T>> CommandLine.ITypeConverter<T> choice(Class<T> type) {
    Map<String, T> choices = new LinkedHashMap<>();
    EnumSet.allOf(type).forEach(value -> choices.put(Spelling.of(value), value));
    return text -> {
      T value = choices.get(Spelling.of(text.strip()));
      if (value == null) {
        throw new CommandLine.TypeConversionException(
            "'" + Excerpt.name(text) + "' is not one of " + String.join(", ", choices.keySet()));
      }
      return value;
    };
  }
}
