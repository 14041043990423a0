package peil.channel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Random generators that depend on a seed and a purpose, and on nothing else. */
public final class Seeds {
  private Seeds() {}

  /** Different purposes share no numbers, so no seed can test a model on its training frames. */
  public static UniformRandomProvider random(long seed, String purpose) {
    try {
      byte[] state =
          MessageDigest.getInstance("SHA-256").digest((seed + "/" + purpose).getBytes(UTF_8));
      return RandomSource.XO_SHI_RO_256_PP.create(state);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
