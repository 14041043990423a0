package peil.job.internal.function;

import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import peil.job.internal.state.RawRecord;
import peil.message.BadRecordException;
import peil.message.Topics;
import peil.model.Model;
import peil.model.ModelRequest;
import peil.model.StreamModel;
import peil.receiver.ReceiverKind;

/**
 * Reads this job's requests, and rejects what is bad on the requests topic and on the models topic.
 */
public final class RequestFunction extends ProcessFunction<RawRecord, ModelRequest> {
  private static final long serialVersionUID = 1L;

  private final String job;
  private final String group;
  private final Topics topics;

  public RequestFunction(String job, String group, Topics topics) {
    this.job = job;
    this.group = group;
    this.topics = topics;
  }

  @Override
  public void processElement(RawRecord record, Context context, Collector<ModelRequest> out) {
    try {
      if (record.topic().equals(topics.requests())) {
        ModelRequest request = ModelRequest.decode(record.value());
        if (request.group().isEmpty() || request.group().equals(group)) {
          out.collect(request);
        }
      } else if (record.value() != null) {
        checkShape(StreamModel.decode(record.value()).model());
      }
    } catch (BadRecordException e) {
      context.output(ParseFunction.REJECTS, record.reject(e, job));
    }
  }

  private static void checkShape(Model model) throws BadRecordException {
    try {
      ReceiverKind.parse(model.architecture()).check(model);
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(String.valueOf(e.getMessage()));
    }
  }
}
