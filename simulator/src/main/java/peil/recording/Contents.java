package peil.recording;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, once it is unpacked and its header or metadata is read.
 *
 * @param name of the innermost file, which may say more
 * @param stated by the header or the metadata
 * @param meta null unless it is SigMF
 * @param path of a SigMF pair's dataset, which the user need not have named
 */
record Contents(
    String name,
    ByteSource bytes,
    DataLayout layout,
    RecordingHints stated,
    @Nullable SigmfMeta meta,
    @Nullable Path path) {
  Contents(
      String name,
      ByteSource bytes,
      DataLayout layout,
      RecordingHints stated,
      @Nullable SigmfMeta meta) {
    this(name, bytes, layout, stated, meta, null);
  }
}
