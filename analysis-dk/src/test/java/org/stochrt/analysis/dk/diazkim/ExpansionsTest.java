package org.stochrt.analysis.dk.diazkim;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.api.Rounding;

class ExpansionsTest {
  static Stream<Throwable> faults() {
    return Stream.of(new InputException("too wide", "narrow it"), new AssertionError("broken"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aDistributionsFaultArrivesUnwrapped(Throwable fault) {
    var faulty =
        (Distribution)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Distribution.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("hashCode")) {
                    return 0;
                  }
                  throw fault;
                });
    assertThatThrownBy(() -> new Expansions().of(faulty, 1, Rounding.UP, 10)).isSameAs(fault);
  }
}
