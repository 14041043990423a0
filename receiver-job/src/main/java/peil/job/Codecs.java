package peil.job;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Reject;
import peil.message.WindowReport;
import peil.score.Score;

/** The job's types. */
final class Codecs {
  static final MessageCodec<Frame> FRAME =
      new MessageCodec<>("frame", Frame.class, FrameCodec::encode, FrameCodec::decode);
  static final MessageCodec<DecodedFrame> DECODED =
      new MessageCodec<>("symbols", DecodedFrame.class, DecodedFrame::encode, DecodedFrame::decode);
  static final MessageCodec<WindowReport> WINDOW_REPORT =
      MessageCodec.json(WindowReport.TYPE, WindowReport.class);
  static final MessageCodec<Reject> REJECT = MessageCodec.json(Reject.TYPE, Reject.class);
  static final Codec<RawRecord> RAW = new RawRecords();
  static final Codec<FrameScore> FRAME_SCORE = new FrameScores();

  private Codecs() {}

  /** The codec that a savepoint names. */
  static Optional<Codec<?>> named(String name) {
    return Stream.<Codec<?>>of(
            FRAME, DECODED, WINDOW_REPORT, REJECT, RAW, FRAME_SCORE, OpenWindow.CODEC)
        .filter(codec -> codec.name.equals(name))
        .findFirst();
  }

  static void writeScore(Score score, DataOutput out) throws IOException {
    out.writeLong(score.symbols());
    out.writeLong(score.symbolErrors());
    out.writeLong(score.bits());
    out.writeLong(score.bitErrors());
    out.writeDouble(score.errorEnergy());
    out.writeDouble(score.referenceEnergy());
  }

  static Score readScore(DataInput in) throws IOException {
    return new Score(
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        in.readDouble());
  }

  private static final class RawRecords extends Codec<RawRecord> {
    private static final long serialVersionUID = 1L;

    RawRecords() {
      super("raw-record", 1, RawRecord.class);
    }

    @Override
    void write(RawRecord record, DataOutput out) throws IOException {
      out.writeUTF(record.topic());
      out.writeInt(record.partition());
      out.writeLong(record.offset());
      writeBytes(record.value(), out);
    }

    @Override
    RawRecord read(int writtenVersion, DataInput in) throws IOException {
      return new RawRecord(in.readUTF(), in.readInt(), in.readLong(), readBytes(in));
    }
  }

  private static final class FrameScores extends Codec<FrameScore> {
    private static final long serialVersionUID = 1L;

    FrameScores() {
      super("frame-score", 1, FrameScore.class);
    }

    @Override
    void write(FrameScore frame, DataOutput out) throws IOException {
      out.writeUTF(frame.stream());
      out.writeLong(frame.index());
      out.writeBoolean(frame.last());
      out.writeBoolean(frame.labelled());
      writeScore(frame.score(), out);
      out.writeDouble(frame.cfoHz());
      out.writeLong(frame.modelVersion());
      out.writeLong(frame.latencyMicros());
    }

    @Override
    FrameScore read(int writtenVersion, DataInput in) throws IOException {
      return new FrameScore(
          in.readUTF(),
          in.readLong(),
          in.readBoolean(),
          in.readBoolean(),
          readScore(in),
          in.readDouble(),
          in.readLong(),
          in.readLong());
    }
  }
}
