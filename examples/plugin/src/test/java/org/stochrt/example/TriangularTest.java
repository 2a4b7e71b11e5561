package org.stochrt.example;

import java.util.List;
import java.util.Map;
import org.stochrt.api.DistributionType;
import org.stochrt.testkit.DistributionContract;

class TriangularTest extends DistributionContract {
  @Override
  protected DistributionType extension() {
    return new Triangular();
  }

  @Override
  protected List<Map<String, String>> examples() {
    return List.of(
        Map.of("min", "1", "mode", "2", "max", "5"), Map.of("min", "0", "mode", "0", "max", "3"));
  }
}
