package org.stochrt.report.html;

import java.util.List;
import org.stochrt.api.Unit;
import org.stochrt.report.data.Json;
import org.stochrt.report.text.Text;

/** An axis of a chart. Unless its ends are set, it spans the curves that are shown. */
public final class Axis {
  private final Json.Fields json = Json.object();

  private Axis(String label, boolean logarithmic) {
    json.put("label", label).put("log", logarithmic);
  }

  /** Returns a linear axis. */
  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  /** Returns a logarithmic axis. Only the vertical one can be so. */
  public static Axis log(String label) {
    return new Axis(label, true);
  }

  static Axis time(String label, Unit unit) {
    return linear(unit == Unit.TICK ? label : label + " (" + unit + ")");
  }

  /** Sets the lower end. */
  public Axis from(double least) {
    json.put("min", least);
    return this;
  }

  /** Sets the upper end. */
  public Axis to(double most) {
    json.put("max", most);
    return this;
  }

  /** Shows these names in the place of 0, 1, and so on. */
  Axis naming(List<String> names) {
    json.put("names", names.stream().map(Text::safe).toList());
    return this;
  }

  Json.Fields json() {
    return json;
  }
}
