package peil.adaptation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import peil.model.Model;
import peil.model.SiteProfile;
import peil.model.TensorSpec;

/**
 * The policy's part in a site profile. The verdicts are given, as it is their order that is tested.
 */
class SiteScheduleTest {
  private static final Model BASE =
      new Model("net", 1, 0, "base", List.of(TensorSpec.of("w", 1)), new float[] {1});
  private static final SiteProfile SPUR =
      new SiteProfile(List.of(new SiteProfile.Fault("spur", List.of(1e5, -5.0, 1.0))));

  private AdaptationPolicy policy = policy(AdaptationSettings.Mode.DRIFT);
  private final StreamState stream = policy.newStream();
  private final List<Decision> decisions = new ArrayList<>();
  private long next;

  private static AdaptationPolicy policy(AdaptationSettings.Mode mode) {
    return new AdaptationPolicy(
        new AdaptationSettings(
            mode, AdaptationSettings.Labels.REFERENCE, 16, 1, 1e-3, AdaptationSettings.Site.ON),
        BASE);
  }

  private void frame(double misfit) {
    policy.observe(
        stream,
        new Evidence(next++, false, 0.002, 0.002, 1, 1, new byte[1], misfit, new byte[1]),
        true,
        decisions::add);
  }

  /**
   * The windows of so many frames, as their last frame and their kind. None of them changes
   * anything.
   */
  private List<String> surveys(int frames, double misfit) {
    List<String> surveys = new ArrayList<>();
    for (int n = 0; n < frames; n++) {
      frame(misfit);
      policy
          .lesson(stream)
          .ifPresent(
              lesson -> {
                surveys.add(next + " " + lesson.survey);
                policy.conclude(stream, Verdict.kept(lesson, "why"), decisions::add);
              });
    }
    return surveys;
  }

  private void publish(SiteProfile profile) {
    while (policy.lesson(stream).isEmpty()) {
      frame(0.002);
    }
    Lesson lesson = policy.lesson(stream).orElseThrow();
    policy.conclude(
        stream,
        new Verdict(lesson, lesson.current.withSite(profile), null, "why", null, null),
        decisions::add);
  }

  @Test
  void aSurveyAfterAChangeDoesNotWaitForAWindowOfWeights() {
    surveys(500, 0.002);
    stream.patience = 1;
    IntStream.range(0, 16).forEach(n -> frame(0.002));
    IntStream.range(0, 100).forEach(n -> frame(0.02));
    assertThat(policy.lesson(stream).orElseThrow().surveysSite()).isFalse();
    assertThat(policy.lessons(stream)).extracting(Lesson::surveysSite).containsExactly(true, false);
  }

  @Test
  void aRoutineOneDoes() {
    policy = policy(AdaptationSettings.Mode.ALWAYS);
    surveys(30, 0.002);
    IntStream.range(0, 100).forEach(n -> frame(0.002));
    assertThat(policy.lessons(stream)).extracting(Lesson::surveysSite).containsExactly(false);
  }

  @Test
  void aCleanStreamIsSearchedEverMoreSeldom() {
    assertThat(surveys(80_000, 0.002))
        .containsExactly("24 DUE", "2023 DUE", "10023 DUE", "42023 DUE", "74023 DUE");
    assertThat(decisions).isEmpty();
  }

  @Test
  void andTwiceAtOnceWhenItsMisfitChanges() {
    surveys(500, 0.002);
    assertThat(surveys(500, 0.02)).containsExactly("573 DUE", "597 DUE");
  }

  @Test
  void aChangeThatFiveWindowsDoNotBearOutIsReportedAndLeft() {
    IntStream.range(0, 1000)
        .forEach(
            n -> {
              frame(0.002);
              policy
                  .lesson(stream)
                  .ifPresent(
                      lesson ->
                          policy.conclude(stream, Verdict.unproven(lesson, "why"), decisions::add));
            });
    assertThat(decisions)
        .extracting(Decision::kind, Decision::frame)
        .containsExactly(tuple(Decision.Kind.SKIPPED, 119L));
  }

  @Test
  void aProfileIsReviewedOften() {
    publish(SPUR);
    assertThat(surveys(200, 0.002)).containsExactly("48 DUE", "72 DUE", "135 REVIEW", "198 REVIEW");
  }

  @Test
  void aModelThatTheUserChoseIsLeftAloneUntilTheStreamChanges() {
    publish(SPUR);
    policy.choose(stream, null, true);
    assertThat(stream.model().site()).isEqualTo(SiteProfile.NONE);
    assertThat(surveys(3000, 0.002)).isEmpty();
    assertThat(surveys(200, 0.02)).hasSize(2);
  }

  @Test
  void aStreamThatBeginsAgainLosesItsProfile() {
    publish(SPUR);
    next = 0;
    frame(0.002);
    assertThat(List.of(stream.model().version(), stream.model().site()))
        .containsExactly(3L, SiteProfile.NONE);
  }

  @Test
  void newWeightsKeepTheProfileAndWindowsAreTakenInTheOrderTheyFilled() {
    policy = policy(AdaptationSettings.Mode.ALWAYS);
    policy.choose(stream, BASE.withSite(SPUR), false);
    IntStream.range(0, 30).forEach(n -> frame(0.002));
    Lesson first = policy.lesson(stream).orElseThrow();
    assertThat(first.number()).isEqualTo(1);
    policy.conclude(
        stream,
        new Verdict(first, BASE.with(new float[] {2}), null, "why", null, null),
        decisions::add);
    assertThat(stream.model().decodesLike(BASE.with(new float[] {2}).withSite(SPUR))).isTrue();
    IntStream.range(0, 30).forEach(n -> frame(0.002));
    assertThat(policy.lesson(stream).orElseThrow().number()).isEqualTo(-1);
  }
}
