package peil.receiver.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tensorflow.Graph;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.buffer.FloatDataBuffer;
import peil.frontend.Pilots;
import peil.graph.ChannelGraph;
import peil.graph.Sampling;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.receiver.LearnedReceiverProvider;
import peil.tensor.Device;
import peil.tensor.Sessions;
import peil.tensor.internal.Graphs;

/** The network and the fixed operator as one batched graph, which is how a GPU runs them. */
public final class GraphChannel extends LearnedChannel {
  private final Graph graph = Graphs.create();
  private final ChannelGraph estimate;
  private final Session session;
  private final List<Grid> channels = new ArrayList<>();
  private double[] cfosHz = new double[0];

  public GraphChannel(LearnedReceiverProvider receiver, Model model, Device device) {
    super(model);
    estimate = receiver.graph(device.ops(graph), Sampling.ALL);
    session = Sessions.open(graph, device);
  }

  @Override
  public Estimates estimate(List<Pilots> frames) {
    Bandwidth bandwidth = frames.get(0).pattern().bandwidth();
    channels.removeIf(channel -> channel.columns() != bandwidth.subcarriers());
    while (channels.size() < frames.size()) {
      channels.add(Grid.of(bandwidth));
    }
    cfosHz = new double[frames.size()];
    estimate.weights().use(model());
    // The operator's constants depend on where the pilots lie, so each pattern has a run.
    IntStream.range(0, frames.size())
        .boxed()
        .collect(Collectors.groupingBy(i -> frames.get(i).pattern()))
        .forEach((pattern, places) -> run(pattern, places, frames));
    return (frame, channel) -> {
      channels.get(frame).copyTo(channel);
      return cfosHz[frame];
    };
  }

  private void run(PilotPattern pattern, List<Integer> places, List<Pilots> frames) {
    Session.Runner runner =
        session
            .runner()
            .fetch(estimate.channel().re())
            .fetch(estimate.channel().im())
            .fetch(estimate.cfoHz());
    estimate.feed(pattern, places.stream().map(i -> frames.get(i).values()).toList(), runner);
    try (Result result = runner.run()) {
      Shape shape = Shape.of(places.size(), Bandwidth.SYMBOLS, pattern.bandwidth().subcarriers());
      if (!result.get(0).shape().equals(shape)
          || !result.get(1).shape().equals(shape)
          || result.get(2).size() != places.size()) {
        throw new IllegalArgumentException(
            "expected each part of the channel as "
                + shape
                + " and one CFO for each frame; found "
                + result.get(0).shape()
                + ", "
                + result.get(1).shape()
                + " and "
                + result.get(2).shape());
      }
      FloatDataBuffer re = result.get(0).asRawTensor().data().asFloats();
      FloatDataBuffer im = result.get(1).asRawTensor().data().asFloats();
      FloatDataBuffer cfos = result.get(2).asRawTensor().data().asFloats();
      long at = 0;
      for (int i = 0; i < places.size(); i++) {
        Grid channel = channels.get(places.get(i));
        for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++, at += channel.columns()) {
          re.slice(at, channel.columns()).read(channel.row(symbol).re());
          im.slice(at, channel.columns()).read(channel.row(symbol).im());
        }
        cfosHz[places.get(i)] = cfos.getFloat(i);
      }
    }
  }

  @Override
  public void close() {
    session.close();
    estimate.close();
    graph.close();
  }
}
