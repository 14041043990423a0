package peil.scenario;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import peil.input.BadInputException;

/**
 * Names the typo behind a scenario's error, where YAML reads it as something else and so complains
 * of something else. A typo is the cause if mending it changes the error, or ends it.
 */
final class YamlTypos {
  private static final String KEY =
      "(?<=^|[\\s{,])(" + String.join("|", ScenarioReader.allKeys()) + ")";

  private static final int MOST_TRIED = 10;

  private static final List<Typo> TYPOS =
      List.of(
          new Typo(
              "[\u00a0\u2007\u202f]",
              " ",
              found -> "there is a no-break space (" + code(found) + "); type a plain space"),
          new Typo(
              "[\u2000-\u2006\u2008-\u200a\u3000]",
              " ",
              found -> "there is a typographic space (" + code(found) + "); type a plain space"),
          new Typo(
              "[\u200b-\u200d\u2060\u00ad\ufeff]",
              "",
              found -> "there is an invisible character (" + code(found) + "); delete it"),
          new Typo(
              "[\u2010-\u2015]",
              "-",
              found -> "there is a dash (" + code(found) + "); type a plain '-'"),
          new Typo("^ *\t[ \t]*", "  ", found -> "the line is indented with a tab; use spaces"),
          new Typo(
              KEY + ":([\\w.+\\[{-]{1,80})",
              "$1: $2",
              found ->
                  "'"
                      + found.group()
                      + "' needs a space after the colon: "
                      + found.group(1)
                      + ": "
                      + found.group(2)),
          new Typo(
              KEY + ": +([-+]?\\d{1,30}),(\\d{1,30})(?![\\w:])",
              "$1: $2.$3",
              found ->
                  found.group(1)
                      + ": '"
                      + found.group(2)
                      + ","
                      + found.group(3)
                      + "' is not a number; write decimals with a point, and thousands without a"
                      + " comma"));

  private record Typo(Pattern pattern, String mended, Function<MatchResult, String> hint) {
    Typo(String pattern, String mended, Function<MatchResult, String> hint) {
      this(Pattern.compile(pattern, Pattern.MULTILINE), mended, hint);
    }

    String mendAll(String text) {
      return pattern.matcher(text).replaceAll(mended);
    }
  }

  private YamlTypos() {}

  /** The error to report, for a text that {@code reader} refused with {@code error}. */
  static BadInputException explain(
      String file, String text, BadInputException error, Consumer<String> reader) {
    String code = withoutComments(text);
    for (Typo typo : TYPOS) {
      Matcher found = typo.pattern.matcher(code);
      if (found.find() && changesError(typo.mendAll(text), typo, error, reader)) {
        MatchResult cause = found.toMatchResult();
        // An earlier match may be harmless, as within a stream's id.
        for (int tried = 1;
            tried < MOST_TRIED
                && !changesError(mend(text, typo, cause), typo, error, reader)
                && found.find();
            tried++) {
          cause = found.toMatchResult();
        }
        long line = (code.substring(0, cause.start()) + ".").lines().count();
        return new BadInputException(file + ":" + line + ": " + typo.hint.apply(cause), error);
      }
    }
    return error;
  }

  private static String mend(String text, Typo typo, MatchResult at) {
    return text.substring(0, at.start())
        + typo.pattern.matcher(at.group()).replaceFirst(typo.mended)
        + text.substring(at.end());
  }

  /** Of the same length, so that places stay true. */
  private static String withoutComments(String text) {
    return Pattern.compile("(?m)(?<=^|[ \t])#.*")
        .matcher(text)
        .replaceAll(comment -> " ".repeat(comment.group().length()));
  }

  private static boolean changesError(
      String text, Typo typo, BadInputException error, Consumer<String> reader) {
    try {
      reader.accept(text);
      return true;
    } catch (BadInputException other) {
      // An error may quote the very text that was mended.
      return !typo.mendAll(String.valueOf(other.getMessage()))
          .equals(typo.mendAll(String.valueOf(error.getMessage())));
    }
  }

  private static String code(MatchResult found) {
    return String.format(Locale.ROOT, "U+%04X", found.group().codePointAt(0));
  }
}
