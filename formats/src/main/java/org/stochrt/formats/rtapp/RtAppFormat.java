package org.stochrt.formats.rtapp;

import java.util.regex.Pattern;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.tree.JsonTree;

/** A workload for rt-app. */
public final class RtAppFormat implements Format {
  private static final String GAP = "(?:\\s++|/\\*.{0,2000}?\\*/){0,9}";
  private static final Pattern THREADS = Pattern.compile("(?is)\"tasks\"\\s*+:" + GAP + "\\{");
  private static final Pattern BARE_SUSPEND =
      Pattern.compile("([{,]\\s*+\"suspend\\d*\")(?=\\s*+[,}])");

  /** Creates the format. */
  public RtAppFormat() {}

  @Override
  public String name() {
    return "rt-app";
  }

  @Override
  public String description() {
    return "an rt-app workload, in JSON";
  }

  @Override
  public Match recognise(Source source) {
    return THREADS.matcher(source.text()).find() && !source.text().contains("\"execution\"")
        ? Match.CERTAIN
        : Match.NO;
  }

  @Override
  public TaskSetSpec read(Source source) {
    // rt-app's front end, workgen, lets "suspend" stand without a value.
    String json = BARE_SUSPEND.matcher(source.text()).replaceAll("$1: null");
    return new RtAppReader().read(JsonTree.parse(source.path(), json));
  }
}
