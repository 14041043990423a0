package peil.linear;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenpairs of a positive semi-definite matrix, without those that are as good as zero. */
public final class Eigen {
  private static final double NEGLIGIBLE = 1e-8;

  public final double[] values;

  /** One eigenvector in each column. */
  public final DMatrixRMaj vectors;

  public Eigen(DMatrixRMaj symmetric) {
    int size = symmetric.numRows;
    EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
    if (!solver.decompose(symmetric.copy())) {
      throw new IllegalStateException("the eigendecomposition of a covariance did not converge");
    }
    double[] all =
        IntStream.range(0, size).mapToDouble(i -> solver.getEigenvalue(i).real).toArray();
    double floor = NEGLIGIBLE * Arrays.stream(all).max().orElseThrow();
    int[] kept = IntStream.range(0, size).filter(i -> all[i] > floor).toArray();
    values = Arrays.stream(kept).mapToDouble(i -> all[i]).toArray();
    vectors = new DMatrixRMaj(size, kept.length);
    for (int i = 0; i < kept.length; i++) {
      CommonOps_DDRM.insert(Objects.requireNonNull(solver.getEigenVector(kept[i])), vectors, 0, i);
    }
  }

  /** Of AᵀA. */
  public static Eigen ofGram(DMatrixRMaj a) {
    return new Eigen(CommonOps_DDRM.multTransA(a, a, null));
  }

  /** The product of a matrix and the eigenvectors. */
  public DMatrixRMaj project(DMatrixRMaj a) {
    return CommonOps_DDRM.mult(a, vectors, null);
  }
}
