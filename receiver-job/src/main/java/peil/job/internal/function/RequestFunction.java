package peil.job.internal.function;

import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import peil.job.JobSettings;
import peil.job.internal.state.RawRecord;
import peil.message.BadRecordException;
import peil.message.Topics;
import peil.model.Model;
import peil.model.ModelRequest;
import peil.model.StreamModel;
import peil.receiver.ReceiverCatalog;
import peil.receiver.ReceiverSpec;

/**
 * Reads this job's requests, and rejects what is bad on the requests topic and on the models topic.
 */
public final class RequestFunction extends ProcessFunction<RawRecord, ModelRequest> {
  private static final long serialVersionUID = 1L;

  private final String job;
  private final String group;
  private final Topics topics;
  private final ReceiverSpec receiver;

  public RequestFunction(JobSettings settings, Topics topics) {
    job = settings.job();
    group = settings.family();
    receiver = settings.decoder().own();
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

  /** Another job on these topics may have a plug-in that this one lacks. */
  private void checkShape(Model model) throws BadRecordException {
    try {
      if (model.architecture().equals(receiver.label())) {
        receiver.check(model);
      } else {
        ReceiverCatalog.onClassPath().checkIfKnown(model);
      }
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(String.valueOf(e.getMessage()));
    }
  }
}
