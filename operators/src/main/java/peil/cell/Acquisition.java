package peil.cell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.Duplex;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.TddConfiguration;
import peil.signalling.Mib;
import peil.signalling.Pbch;

/**
 * From a candidate to a cell. The sync signals also propose cells that are not there, so one counts
 * only when its MIB passes the CRC. It is then followed for a while, to measure it.
 */
final class Acquisition {
  static final int SUBFRAMES = 80;

  private final SubframeReader any;
  private final @Nullable Double centreHz;

  /** With a reader of 6 PRB, and the recording's first centre frequency if it is known. */
  Acquisition(SubframeReader any, @Nullable Double centreHz) {
    this.any = any;
    this.centreHz = centreHz;
  }

  /**
   * Confirms a candidate of the search from sample {@code first} on.
   *
   * @param earliest from where its first radio frame is looked for
   */
  Optional<Cell> confirm(SecondarySearch.Candidate candidate, long first, long earliest)
      throws IOException {
    SubframeReader onePort = any.with(candidate.link());
    Lock best = null;
    List<SubframeReader.Reading> readings = List.of();
    int aliases = candidate.link().duplex() == Duplex.TDD ? 1 : 0;
    for (int alias = -aliases; alias <= aliases; alias++) {
      Lock lock =
          FirstFrame.from(
              candidate.lock().moved(0, alias * candidate.ambiguityHz(), 0), (double) first, 5);
      List<SubframeReader.Reading> seen = onePort.read(lock, SUBFRAMES / 2, FirstFrame.WITH_SYNC);
      if (best == null || SubframeReader.coherence(seen) > SubframeReader.coherence(readings)) {
        best = lock;
        readings = seen;
      }
    }
    Lock found =
        onePort
            .centred(Objects.requireNonNull(best), readings)
            .from(best.position() - best.length() / 2, Link.SUBFRAMES);
    Optional<Mib> mib = MibReader.read(onePort, found, List.of(1, 2, 4));
    return mib.isEmpty()
        ? Optional.empty()
        : establish(
            any.with(link(candidate.link(), BlockSpectra.NARROW, mib.get())),
            mib.get(),
            found,
            earliest);
  }

  static Link link(Link like, Bandwidth bandwidth, Mib mib) {
    return new Link(bandwidth, like.modulation(), like.cellId(), 0, mib.ports(), Load.UNKNOWN)
        .with(like.prefix(), like.duplex());
  }

  private Optional<Cell> establish(SubframeReader reader, Mib found, Lock at, long earliest)
      throws IOException {
    double[] fits =
        reader.read(at, SUBFRAMES, FirstFrame.WITH_SYNC).stream()
            .mapToDouble(SubframeReader.Reading::fit)
            .sorted()
            .toArray();
    if (fits.length == 0) {
      return Optional.empty();
    }
    double usualFit = Math.max(0.05, Math.min(0.84, fits[3 * fits.length / 4]));
    SyncMonitor monitor = new SyncMonitor(reader, usualFit);
    Lock start = FirstFrame.of(reader, monitor, found, at, earliest, usualFit);
    // A gap between the two makes the later one come early.
    long radioFrames =
        (long)
            Math.ceil((at.position() - start.position()) / (Link.SUBFRAMES * at.length()) - 0.005);
    Mib mib =
        MibReader.read(reader, start, List.of(found.ports()))
            .filter(own -> own.bandwidth() == found.bandwidth())
            .orElse(found.after(-radioFrames));
    Function<@Nullable TddConfiguration, Cell> guess =
        tdd ->
            new Cell(
                reader.link.cellId(),
                mib,
                start.position(),
                start.cfoHz(),
                start.clockPpm(),
                0,
                start.position(),
                0,
                reader.link.prefix(),
                tdd,
                start.order(),
                snrDb(usualFit / 0.85),
                null);
    Cell rough =
        guess.apply(
            reader.link.duplex() == Duplex.FDD
                ? null
                : configuration(
                    reader,
                    follow(
                        reader,
                        guess.apply(new TddConfiguration(0)),
                        start,
                        (usualFit < FirstFrame.STRONG ? 3 : 1) * SUBFRAMES)));
    List<Subframe> subframes = follow(reader, rough, start, SUBFRAMES);
    return subframes.isEmpty()
        ? Optional.empty()
        : Optional.of(measure(rough, start, subframes, reader, monitor));
  }

  private static List<Subframe> follow(SubframeReader reader, Cell cell, Lock start, int length)
      throws IOException {
    CellTrack track =
        new CellTrack(cell, reader, reader, start, (sample, last) -> Optional.empty());
    List<Subframe> subframes = new ArrayList<>();
    while (!track.ended() || track.ready()) {
      if (track.ready()) {
        subframes.add(track.take());
      } else if (track.position() > start.after(length).position() - start.length() / 2) {
        track.stop();
      } else {
        track.step();
      }
    }
    return subframes;
  }

  private static double snrDb(double coherence) {
    double share = Math.max(1e-3, Math.min(0.999, coherence));
    return 10 * Math.log10(share / (1 - share));
  }

  /**
   * From the subframes 0 and 5 of a TDD cell, by the pilots of those that follow each. Subframes 1
   * and 6 begin as downlink in any case.
   */
  private static TddConfiguration configuration(SubframeReader reader, List<Subframe> known)
      throws IOException {
    double usual = known.stream().mapToDouble(each -> each.reading().fit()).average().orElse(0);
    double[] gains = new double[Link.SUBFRAMES];
    for (Subframe each : known) {
      for (SubframeReader.Reading reading :
          reader.read(each.reading().lock().after(2), 3, subframe -> true)) {
        // An MBSFN subframe keeps only its first row of pilots, so that row counts for more.
        gains[reading.lock().subframe()] +=
            (reading.rowFits()[0] + 2 * reading.fit()) / 3 - 0.4 * usual;
      }
    }
    return IntStream.range(0, TddConfiguration.COUNT)
        .mapToObj(TddConfiguration::new)
        .max(
            Comparator.comparingDouble(
                each ->
                    IntStream.range(0, gains.length)
                        .filter(each::downlink)
                        .mapToDouble(subframe -> gains[subframe])
                        .sum()))
        .orElseThrow();
  }

  private Cell measure(
      Cell rough, Lock start, List<Subframe> subframes, SubframeReader reader, SyncMonitor monitor)
      throws IOException {
    double retunedHz = reader.window.retunedHz((long) start.position() + 1);
    List<SubframeReader.Reading> readings =
        subframes.stream()
            .map(Subframe::reading)
            .filter(
                reading -> reader.window.retunedHz((long) reading.lock().end() - 1) == retunedHz)
            .toList();
    double cfoHz =
        readings.stream()
                .mapToDouble(reading -> reading.lock().cfoHz())
                .average()
                .orElse(start.cfoHz())
            + SubframeReader.turns(readings).hertz(rough.prefix());
    ClockFit clock =
        ClockFit.of(subframes, cfoHz, centreHz == null ? null : (Double) (centreHz + retunedHz));
    double drift = 1e-6 * clock.ppm() * start.sampleRateHz() * Bandwidth.FRAME_SECONDS;
    double meanStart =
        subframes.stream()
            .filter(each -> each.run() == 0)
            .mapToDouble(each -> ClockFit.late(each) - drift * each.index())
            .average()
            .orElse(start.position());
    double power = readings.stream().mapToDouble(SubframeReader.Reading::power).average().orElse(0);
    double noise = readings.stream().mapToDouble(SubframeReader.Reading::noise).average().orElse(1);
    double coherence =
        readings.stream().mapToDouble(SubframeReader.Reading::fit).average().orElse(0)
            * BlockSpectra.NARROW.prb()
            / (BlockSpectra.NARROW.prb() - 0.5);
    double clarity =
        readings.stream()
            .filter(reading -> reading.lock().subframe() == 0)
            .flatMap(reading -> Pbch.combine(List.of(reading.broadcast()), rough.id()).stream())
            .mapToDouble(Pbch.Decoding::agreement)
            .sum();
    return new Cell(
        rough.id(),
        rough.mib(),
        monitor.strongestPath(
            start.moved(meanStart - start.position(), 0, clock.ppm() - start.clockPpm())),
        cfoHz,
        clock.ppm(),
        10 * Math.log10(power / BlockSpectra.NARROW.fftSize() + Double.MIN_NORMAL),
        meanStart,
        clarity,
        rough.prefix(),
        rough.tdd(),
        rough.order(),
        // A selective channel lowers the coherence, and the noise alone is too rough a measure of a
        // weak cell.
        coherence < 0.5 ? snrDb(coherence) : 10 * Math.log10(Math.max(1, 1 / (noise + 1e-9) - 1)),
        clock.carrierHz());
  }
}
