package org.stochrt.formats.btf;

import java.util.List;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.recording.RecordingFormat;

/** The Best Trace Format, as AUTOSAR tools and the FreeRTOS logger write it. */
public final class BtfFormat extends RecordingFormat {
  /** Creates the format. */
  public BtfFormat() {}

  @Override
  public String name() {
    return "btf";
  }

  @Override
  public String description() {
    return "a BTF trace of an RTOS";
  }

  @Override
  public boolean startsLike(String text) {
    List<String> head = text.lines().limit(200).toList();
    return head.stream()
            .anyMatch(line -> line.matches("(?i)#(version\\h+\\d[\\d.]*|timeScale\\h+\\w+)\\h*"))
        && head.stream()
            .anyMatch(
                line ->
                    line.matches(
                        "(?i)#(entity|type)Mapping.*|\\d+,[^,]*,[^,]*,\\h*[A-Z]+\\h*,[^,]*,[^,]*,.+"));
  }

  @Override
  protected Events events(ReadOptions options) {
    return new BtfEvents(options);
  }
}
