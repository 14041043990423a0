package peil.model;

import java.util.Arrays;
import java.util.List;
import peil.input.internal.Excerpt;

/** The weights of an estimator, all finite, with a site profile and their lineage. Immutable. */
public final class Model {
  static final int MAX_WEIGHTS = 1_000_000;

  private final String architecture;
  private final long version;
  private final long parentVersion;
  private final String origin;
  private final List<TensorSpec> layout;
  private final float[] weights;
  private final SiteProfile site;

  /**
   * Checks and copies the parts of a model that has no site profile.
   *
   * @param parentVersion the version that training started from, or 0
   * @param origin how the weights were made, in words
   * @param weights the tensors of {@code layout} one after another, each row-major
   */
  public Model(
      String architecture,
      long version,
      long parentVersion,
      String origin,
      List<TensorSpec> layout,
      float[] weights) {
    this(architecture, version, parentVersion, origin, layout, weights, SiteProfile.NONE);
  }

  private Model(
      String architecture,
      long version,
      long parentVersion,
      String origin,
      List<TensorSpec> layout,
      float[] weights,
      SiteProfile site) {
    this.site = site;
    if (version < 1 || parentVersion < 0) {
      throw new IllegalArgumentException("model versions start at 1");
    }
    if (weights.length != TensorSpec.totalSize(layout)) {
      throw new IllegalArgumentException(weights.length + " weights do not fill " + layout);
    }
    for (int i = 0; i < weights.length; i++) {
      if (!Float.isFinite(weights[i])) {
        throw new IllegalArgumentException("weight " + i + " is " + weights[i]);
      }
    }
    this.architecture = architecture;
    this.version = version;
    this.parentVersion = parentVersion;
    this.origin = origin;
    this.layout = List.copyOf(layout);
    this.weights = weights.clone();
  }

  /** The name of the receiver that these weights are for. */
  public String architecture() {
    return architecture;
  }

  public long version() {
    return version;
  }

  public long parentVersion() {
    return parentVersion;
  }

  public String origin() {
    return origin;
  }

  public List<TensorSpec> layout() {
    return layout;
  }

  /** A copy of all the weights. */
  public float[] weights() {
    return weights.clone();
  }

  /** These weights at another place in a stream's history. */
  public Model as(long newVersion, long newParentVersion, String newOrigin) {
    return new Model(architecture, newVersion, newParentVersion, newOrigin, layout, weights, site);
  }

  /** Other weights for the same network. */
  public Model with(float[] newWeights) {
    return new Model(architecture, version, parentVersion, origin, layout, newWeights, site);
  }

  /** What the stream has learned about its site; {@link SiteProfile#NONE} if nothing. */
  public SiteProfile site() {
    return site;
  }

  /** These weights with another site profile. */
  public Model withSite(SiteProfile newSite) {
    return new Model(architecture, version, parentVersion, origin, layout, weights, newSite);
  }

  /** Whether the two have the same weights and the same site profile. */
  public boolean decodesLike(Model other) {
    return sameWeights(other) && site.equals(other.site);
  }

  /** Whether the two have the same weights, whatever their site profiles. */
  public boolean sameWeights(Model other) {
    return architecture.equals(other.architecture) && Arrays.equals(weights, other.weights);
  }

  /** Throws an {@link IllegalArgumentException} unless this model fits the given network. */
  public void require(String expectedArchitecture, List<TensorSpec> expectedLayout) {
    if (!architecture.equals(expectedArchitecture)) {
      throw new IllegalArgumentException(
          "the model is for '" + Excerpt.name(architecture) + "', not for " + expectedArchitecture);
    }
    for (int i = 0; i < Math.max(layout.size(), expectedLayout.size()); i++) {
      String found = i < layout.size() ? layout.get(i).toString() : "nothing";
      String expected = i < expectedLayout.size() ? expectedLayout.get(i).toString() : "nothing";
      if (!found.equals(expected)) {
        throw new IllegalArgumentException(
            "the model is cut short or of the wrong shape: it has "
                + Excerpt.name(found)
                + " where "
                + architecture
                + " has "
                + expected);
      }
    }
  }
}
