package peil.recording;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What radio programs put in a file's name. */
final class FileName {
  private static final Pattern GQRX =
      Pattern.compile("gqrx_.*_(\\d{1,12})_(\\d{1,9})_fc(?![a-z0-9]).*");

  /** As rtl_433 has it: {@code g001_796M_1920k.cu8}. */
  private static final Pattern FREQUENCY_AND_RATE =
      Pattern.compile(".*_(\\d{1,6}(?:\\.\\d{1,9})?)m_(\\d{1,6}(?:\\.\\d{1,9})?)k\\.\\w+");

  private static final String NUMBER = "(?<![\\d.,])(\\d{1,12}(?:\\.\\d{1,9})?)[ _]?([kmg]?)";
  private static final Pattern HERTZ = Pattern.compile(NUMBER + "hz(?![a-z])");
  private static final Pattern RATE = Pattern.compile(NUMBER + "sps(?![a-z])");

  /** A lower frequency in a name is more likely a bandwidth. */
  private static final double LEAST_CARRIER_HZ = 70e6;

  /** Endings that are no name of a datatype: GNU Radio's, and Universal Radio Hacker's. */
  private static final Map<String, String> ENDINGS =
      Map.of(
          "cfile",
          "cf32",
          "complex",
          "cf32",
          "complex16u",
          "cu8",
          "complex16s",
          "ci8",
          "complex32u",
          "cu16",
          "complex32s",
          "ci16");

  private FileName() {}

  static RecordingHints hints(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT);
    Matcher gqrx = GQRX.matcher(name);
    if (gqrx.matches()) {
      return RecordingHints.ofSamples(
          Datatype.parse("cf32"), Double.valueOf(gqrx.group(2)), Double.valueOf(gqrx.group(1)));
    }
    Matcher both = FREQUENCY_AND_RATE.matcher(name);
    return both.matches()
        ? RecordingHints.ofSamples(
            datatype(name), scaled(both.group(2), "k"), scaled(both.group(1), "m"))
        : RecordingHints.ofSamples(
            datatype(name), first(RATE, name, 0), first(HERTZ, name, LEAST_CARRIER_HZ));
  }

  private static @Nullable Datatype datatype(String name) {
    String ending = name.substring(name.lastIndexOf('.') + 1);
    try {
      return name.contains(".") ? Datatype.parse(ENDINGS.getOrDefault(ending, ending)) : null;
    } catch (IllegalArgumentException other) {
      return null;
    }
  }

  private static @Nullable Double first(Pattern pattern, String name, double least) {
    return pattern
        .matcher(name)
        .results()
        .map(match -> scaled(match.group(1), match.group(2)))
        .filter(value -> value >= least)
        .findFirst()
        .orElse(null);
  }

  private static double scaled(String number, String prefix) {
    return new BigDecimal(number)
        .scaleByPowerOfTen(prefix.isEmpty() ? 0 : 3 * ("kmg".indexOf(prefix) + 1))
        .doubleValue();
  }
}
