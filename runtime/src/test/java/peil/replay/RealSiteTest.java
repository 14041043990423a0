package peil.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.Shared;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.internal.SiteReports;
import peil.frontend.SampledFrame;
import peil.message.Frame;
import peil.message.SiteReport;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.model.SiteProfile;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.receiver.SoftBits;
import peil.recording.Datatype;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.signalling.Pbch;
import peil.stream.DecoderSettings;
import peil.stream.Lockstep;

/** A second of a real cell, with another beside it. */
class RealSiteTest {
  @ParameterizedTest
  @CsvSource({", 93", "-3, 50"})
  void theProfileNamesTheNeighbourAndMoreMibsPass(Double noiseDb, int frozenMibs) throws Exception {
    Recording recording =
        Recording.open(
            Shared.file("captures/rtlsdr-1860mhz-1s.cu8"),
            new RecordingHints(Datatype.parse("cu8"), 1.92e6, null, null, null, null, null, null));
    Model[] model = {ModelCodec.shipped("peil-wiener")};
    int[] passed = new int[2];
    try (Playback playback =
            new Playback(
                recording,
                new Playback.Settings(
                    null,
                    1,
                    false,
                    noiseDb == null ? OptionalDouble.empty() : OptionalDouble.of(noiseDb)));
        Receiver receiver = ReceiverKind.PEIL_WIENER.open(null);
        Lockstep lockstep =
            new Lockstep(
                DecoderSettings.of(ReceiverKind.PEIL_WIENER),
                AdaptationSettings.DEFAULT.withSite(AdaptationSettings.Site.ON),
                100,
                window -> {},
                (stream, decision) ->
                    model[0] = Objects.requireNonNullElse(decision.published(), model[0]))) {
      ComplexVector samples = new ComplexVector(Bandwidth.PRB_6.samplesPerFrame());
      for (Frame frame = playback.next(); frame != null; frame = playback.next()) {
        frame.samples().copyTo(samples);
        for (int learned = 0; frame.link().broadcasts() && learned < 2; learned++) {
          receiver.use(learned == 1 ? model[0] : model[0].withSite(SiteProfile.NONE));
          Decoded decoded =
              receiver
                  .receiveSamples(
                      List.of(new SampledFrame(samples, frame.link(), frame.samples().removedHz())))
                  .apply(0);
          passed[learned] +=
              Pbch.decode(SoftBits.of(decoded), frame.link())
                      .filter(
                          found ->
                              found.mib().bandwidth() == Bandwidth.PRB_100
                                  && found.mib().ports() == 2)
                      .isPresent()
                  ? 1
                  : 0;
        }
        lockstep.accept(frame, null);
      }
    }
    assertThat(SiteReports.of(null, model[0], 0, null).neighbours())
        .extracting(SiteReport.Cell::cellId)
        .contains(86);
    assertThat(passed[1]).isGreaterThan(Math.max(frozenMibs, passed[0]) + 3);
  }
}
