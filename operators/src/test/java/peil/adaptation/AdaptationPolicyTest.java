package peil.adaptation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import peil.model.Model;
import peil.model.TensorSpec;

class AdaptationPolicyTest {
  private static final Model BASE =
      new Model("net", 1, 0, "base", List.of(TensorSpec.of("w", 1)), new float[] {1});
  private static final AdaptationSettings ALWAYS =
      new AdaptationSettings(
          AdaptationSettings.Mode.ALWAYS, AdaptationSettings.Labels.REFERENCE, 16, 1, 1e-3);

  private AdaptationPolicy policy = new AdaptationPolicy(ALWAYS, BASE);
  private StreamState stream = policy.newStream();
  private final List<Decision> decisions = new ArrayList<>();
  private boolean room = true;

  private void frames(long from, long to) {
    frames(from, to, 0.002, 1);
  }

  private void frames(long from, long to, double noise, double agreement) {
    for (long n = from; n < to; n++) {
      policy.observe(
          stream,
          new Evidence(n, false, noise, noise, 1, agreement, new byte[] {(byte) n}),
          room,
          decisions::add);
    }
  }

  private Verdict verdict(Float winner) {
    Lesson lesson = policy.lesson(stream).orElseThrow();
    return new Verdict(
        lesson,
        winner == null ? null : BASE.with(new float[] {winner}),
        lesson.candidate,
        "why",
        null,
        null);
  }

  private void conclude(Float winner) {
    policy.conclude(stream, verdict(winner), decisions::add);
  }

  private List<String> history() {
    return decisions.stream()
        .map(decision -> decision.kind().label() + " v" + decision.modelVersion())
        .toList();
  }

  @Test
  void aTrainerThatFallsBehindSkipsWindowsAndCountsThem() {
    frames(0, 64);
    assertThat(policy.lesson(stream).orElseThrow().examples)
        .hasSize(16)
        .first()
        .isEqualTo(new byte[] {0});
    assertThat(decisions)
        .extracting(Decision::kind, Decision::skippedWindows)
        .containsExactly(
            tuple(Decision.Kind.SKIPPED, 1L),
            tuple(Decision.Kind.SKIPPED, 2L),
            tuple(Decision.Kind.SKIPPED, 3L));
  }

  @Test
  void framesThatCannotBeUsedAreLeftOutWithTheReason() {
    frames(0, 16, 0.002, 0.25);
    room = false;
    frames(16, 112);
    room = true;
    frames(112, 128, 0.2, 1);
    assertThat(stream.holdsFrames()).isFalse();
    assertThat(decisions.stream().map(Decision::reason).distinct())
        .containsExactly(
            "the labels do not fit the signal",
            "the trainer is busy with other streams",
            "the frames lie in a burst of noise");
  }

  @Test
  void inDriftModeTrainingRunsFromAShiftUntilTheGainLevelsOff() {
    policy = new AdaptationPolicy(ALWAYS.with(AdaptationSettings.Mode.DRIFT), BASE);
    frames(0, 500);
    assertThat(stream.holdsFrames()).isFalse();
    frames(500, 549, 0.01, 1);
    for (int window = 0; window < 7; window++) {
      frames(549 + 16 * window, 565 + 16 * window, 0.01, 1);
      conclude(window == 0 ? Float.valueOf(2) : null);
    }
    frames(661, 800, 0.01, 1);
    assertThat(history())
        .startsWith("drift v1", "published v2", "kept v2")
        .endsWith("kept v2", "settled v2")
        .hasSize(9);
    assertThat(stream.holdsFrames()).isFalse();
  }

  @Test
  void aRepeatIsNeverInTheSameWindowAsItsOriginal() {
    frames(0, 10);
    frames(5, 22);
    assertThat(policy.lesson(stream).orElseThrow().examples)
        .extracting(example -> example[0])
        .hasSize(16)
        .doesNotHaveDuplicates();
  }

  @Test
  void aStreamThatBeginsAgainTakesItsStartingModelAsANewVersion() {
    frames(0, 16);
    conclude(2f);
    frames(0, 1);
    assertThat(stream.model().weights()).containsExactly(1);
    policy.choose(stream, BASE.with(new float[] {7}), false);
    frames(1, 17);
    conclude(8f);
    frames(0, 1);
    assertThat(stream.model().weights()).containsExactly(7);
    assertThat(history())
        .containsExactly("published v2", "restarted v3", "published v5", "restarted v6");
  }

  @Test
  void aVerdictOnAModelThatWasReplacedMeanwhileIsIgnored() {
    frames(0, 16);
    Verdict late = verdict(2f);
    policy.choose(stream, BASE.with(new float[] {7}), false);
    frames(16, 32);
    policy.conclude(stream, late, decisions::add);
    assertThat(stream.model().weights()).containsExactly(7);
  }

  @Test
  void aModelOfTheWrongShapeChangesNothing() {
    Model wide = new Model("net", 1, 0, "", List.of(TensorSpec.of("w", 2)), new float[2]);
    assertThatThrownBy(() -> policy.choose(stream, wide, false))
        .hasMessageContaining("wrong shape");
    assertThat(stream.model()).isSameAs(BASE);
  }

  @Test
  void aNewStartingModelReplacesTheOldOneButNotWhatWasLearned() {
    StreamState untouched = policy.newStream();
    frames(0, 16);
    conclude(2f);
    AdaptationPolicy upgraded = new AdaptationPolicy(ALWAYS, BASE.with(new float[] {5}));
    upgraded.restore(untouched);
    upgraded.restore(stream);
    assertThat(
            List.of(
                untouched.model().weights()[0],
                untouched.model().version(),
                stream.model().weights()[0]))
        .isEqualTo(List.of(5f, 2L, 2f));
  }

  @Test
  void allOfAStreamsStateIsWrittenAndRead() throws IOException {
    policy.choose(stream, BASE.with(new float[] {7}), false);
    frames(0, 16);
    conclude(2f);
    frames(16, 260);
    policy.lesson(stream).orElseThrow().candidate.adam().step(new float[1], new float[] {0.1f}, 1);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    stream.write(new DataOutputStream(bytes));
    assertThat(StreamState.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()))))
        .usingRecursiveComparison()
        .isEqualTo(stream);
  }
}
