package peil.receiver.internal;

import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.input.internal.Excerpt;
import peil.model.TensorSpec;
import peil.receiver.LearnedReceiverProvider;
import peil.receiver.ReceiverProvider;

/** Finds providers, and refuses those that break the contract with a {@link BadInputException}. */
public final class Providers {
  private static final String SERVICES = "META-INF/services/" + ReceiverProvider.class.getName();
  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9.-]{0,63}");

  /** A jar's classes are loaded once in a process, however many tasks ask for them. */
  private static final Map<Jar, List<ReceiverProvider>> LOADED = new ConcurrentHashMap<>();

  private static @Nullable List<ReceiverProvider> onClassPath;

  private record Jar(Path path, FileTime modified) {}

  private Providers() {}

  /** Whether a receiver could have this name. */
  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  /** peil's own, and those of jars that lie beside it. */
  public static synchronized List<ReceiverProvider> onClassPath() {
    if (onClassPath == null) {
      onClassPath = load(ReceiverProvider.class.getClassLoader(), "the class path");
    }
    return onClassPath;
  }

  /** Those that a jar lists; at least one. */
  public static List<ReceiverProvider> inJar(Path jar) {
    Jar key;
    try {
      key = new Jar(jar.toRealPath(), Files.getLastModifiedTime(jar));
      if (!Files.isRegularFile(jar)) {
        throw new BadInputException(
            jar + " is no file; a plug-in is a jar, such as `mvn package` leaves in target");
      }
      new JarFile(jar.toFile()).close();
    } catch (ZipException e) {
      throw new BadInputException(jar + " is not a jar, or is cut short", e);
    } catch (IOException e) {
      throw BadInputException.cannot("read", jar, e);
    }
    List<ReceiverProvider> found =
        LOADED.computeIfAbsent(key, unused -> load(loader(key.path), jar.toString()));
    if (found.isEmpty()) {
      throw new BadInputException(
          jar + " holds no receiver; a plug-in lists its classes in " + SERVICES);
    }
    return found;
  }

  /** It sees peil's classes, but no list of providers other than the jar's own. */
  private static ClassLoader loader(Path jar) {
    try {
      return new URLClassLoader(
          new URL[] {jar.toUri().toURL()}, ReceiverProvider.class.getClassLoader()) {
        @Override
        public Enumeration<URL> getResources(String name) throws IOException {
          return name.equals(SERVICES) ? findResources(name) : super.getResources(name);
        }
      };
    } catch (MalformedURLException e) {
      throw BadInputException.cannot("read", jar, e);
    }
  }

  private static List<ReceiverProvider> load(ClassLoader loader, String source) {
    try {
      List<ReceiverProvider> found =
          ServiceLoader.load(ReceiverProvider.class, loader).stream()
              .map(ServiceLoader.Provider::get)
              .toList();
      found.forEach(Providers::check);
      return found;
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      String reason =
          e instanceof IllegalArgumentException || e instanceof ServiceConfigurationError
              ? e.getMessage()
              : e.toString();
      throw new BadInputException(
          "cannot load a receiver from "
              + source
              + ": "
              + Excerpt.message(reason + (e.getCause() == null ? "" : " (" + e.getCause() + ")")),
          e);
    }
  }

  private static void check(ReceiverProvider provider) {
    String name = String.valueOf(provider.name());
    if (provider.name() == null || !isName(name)) {
      throw new IllegalArgumentException(
          provider.getClass().getName()
              + " is named '"
              + Excerpt.name(name)
              + "', but a name has 1 to 64 lower-case letters, digits, dots and hyphens");
    }
    if (provider.bandwidths().isEmpty()) {
      throw new IllegalArgumentException(name + " takes no bandwidth");
    }
    if (provider instanceof LearnedReceiverProvider learned && !isOwn(provider)) {
      int weights = TensorSpec.totalSize(learned.layout());
      if (weights < 1 || weights > LearnedReceiverProvider.MAX_WEIGHTS) {
        throw new IllegalArgumentException(
            name
                + " has "
                + weights
                + " weights, and must have 1 to "
                + LearnedReceiverProvider.MAX_WEIGHTS);
      }
      learned.startingModel().require(name, learned.layout());
    }
  }

  /** Whether peil's own tests hold it to the contract, so that nothing need check it here. */
  public static boolean isOwn(ReceiverProvider provider) {
    return provider instanceof ShippedProvider
        || provider instanceof LsProvider
        || provider instanceof LmmseProvider;
  }
}
