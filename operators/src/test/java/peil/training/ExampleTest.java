package peil.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.ResourceMapper;
import peil.ofdm.TestSignal;

class ExampleTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void eachElementKeepsItsOwnLabelThroughEncoding(int cell) {
    Link link = new Link(Bandwidth.PRB_15, Modulation.QAM256, 498 + cell, 3);
    TestSignal signal = new TestSignal(link, 0, 0.1, 1);
    Observation observed = new FrontEnd().observe(signal.samples, link);
    Grid sent = Grid.of(link.bandwidth());
    ResourceMapper.map(link, signal.symbols, sent);

    Example example = Example.decode(new Example(observed, signal.symbols).encode());

    assertThat(example.link()).isEqualTo(link);
    assertThat(example.pilots().row(3).im()).isEqualTo(observed.pilots().row(3).im());
    AtomicInteger visited = new AtomicInteger();
    example.forEach(
        (symbol, k, re, im, label) -> {
          visited.incrementAndGet();
          assertThat(im).isEqualTo(observed.received().row(symbol).im()[k]);
          assertThat(link.modulation().decide(sent.row(symbol).re()[k], sent.row(symbol).im()[k]))
              .isEqualTo(label);
        });
    assertThat(visited).hasValue(link.bandwidth().dataElements() / 5);
  }
}
