package peil.job.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import peil.estimator.Architecture;
import peil.job.JobSettings;
import peil.job.internal.state.ModelUpdate;
import peil.message.DecodedFrame;
import peil.message.Place;
import peil.message.SoftOutput;
import peil.model.StreamModel;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;

/** The largest record of each topic that does not quote a user's text; BadInputITCase has those. */
class RecordSizeTest {
  private static final String STREAM = "\u0001".repeat(256);
  private static final String NAME = "\ud83d\udce1".repeat(JobSettings.MAX_NAME_CHARACTERS / 2);

  @Test
  void theLargestSymbolsAndEveryModelAreWithinTheLimit() {
    int elements = Bandwidth.PRB_100.dataElements();
    DecodedFrame largest =
        new DecodedFrame(
            STREAM,
            Long.MAX_VALUE,
            new Place(-1, -1),
            -1,
            -1,
            Modulation.QAM256,
            NAME,
            "supervised-agm",
            -1,
            1,
            new byte[elements],
            new SoftOutput(new float[2 * elements], new float[8 * elements]));
    assertThat(largest.encode().length + STREAM.length()).isLessThan(KeyedByStream.MAX_BYTES);
    for (Architecture architecture : Architecture.values()) {
      ModelUpdate update =
          ModelUpdate.of(
              new StreamModel(
                  STREAM,
                  NAME + "/0123456789abcdef",
                  true,
                  architecture.untrained(1).as(1, 0, NAME.repeat(2000))));
      assertThat(update.value().length + update.key().getBytes(UTF_8).length)
          .isLessThan(KeyedByStream.MAX_BYTES);
      assertThat(update.stream()).isEqualTo(STREAM);
    }
  }

  @Test
  void aRecordOverTheLimitNeverReachesTheProducer() {
    KeyedByStream<Integer> schema = new KeyedByStream<>("topic", size -> "a", byte[]::new);
    assertThat(schema.serialize(KeyedByStream.MAX_BYTES - 1, null, 0L)).isNotNull();
    assertThat(schema.serialize(KeyedByStream.MAX_BYTES, null, 0L)).isNull();
  }
}
