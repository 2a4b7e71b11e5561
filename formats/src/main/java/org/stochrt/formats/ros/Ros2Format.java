package org.stochrt.formats.ros;

import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.recording.RecordingFormat;

/** A recording by ros2_tracing or CARET, as babeltrace2 prints it. */
public final class Ros2Format extends RecordingFormat {
  /** Creates the format. */
  public Ros2Format() {}

  @Override
  public String name() {
    return "ros2";
  }

  @Override
  public String description() {
    return "a CTF folder of ros2_tracing or CARET, or what babeltrace2 prints of it";
  }

  @Override
  public boolean startsLike(String text) {
    return text.lines()
        .limit(5)
        .anyMatch(line -> line.matches("\\[[\\d:. -]+\\.\\d{9}] .*: \\{.*"));
  }

  @Override
  protected Events events(ReadOptions options) {
    return new Ros2Events(options.threads());
  }
}
