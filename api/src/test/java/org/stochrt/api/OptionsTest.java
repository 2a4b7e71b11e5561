package org.stochrt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.spec.Selection;

class OptionsTest {
  private enum Method {
    CONVOLUTION,
    CHERNOFF_BOUND
  }

  private static final Option<Long> JOBS =
      Option.count("jobs", "the jobs", 1, 1_000_000).withDefault(10L);
  private static final Option<Method> METHOD =
      Option.choice("method", "a method", Method.CONVOLUTION);
  private static final Option<Double> EPSILON = Option.number("epsilon", "a probability", 0, 1);
  private static final Option<Time> GRID = Option.time("grid", "a step");
  private static final Option<Time> MEAN = Option.unroundedTime("mean", "a mean");

  private record Owner(String name, String description, List<Option<?>> options)
      implements Extension {}

  private static Options parse(String text) {
    var owner = new Owner("owner", "", List.of(JOBS, METHOD, EPSILON, GRID, MEAN));
    return Options.parse(owner, Selection.parse("owner:" + text).options());
  }

  @Test
  void givesTypedValuesAndDefaults() {
    Options options = parse("jobs=1e6,method=Chernoff-Bound,grid=auto");
    assertThat(options.get(JOBS)).isEqualTo(1_000_000);
    assertThat(options.get(METHOD)).isEqualTo(Method.CHERNOFF_BOUND);
    assertThat(options.find(GRID)).isEmpty();
    assertThat(Options.NONE.get(JOBS)).isEqualTo(10);
    assertThatThrownBy(() -> options.get(EPSILON)).hasMessageContaining("'epsilon' is missing");
  }

  @Test
  void onlyRoundedTimesSetTheTick() {
    Options options = parse("grid=2ms,mean=0.123");
    assertThat(options.times()).containsExactly(Time.parse("2ms"));
    assertThat(options.allTimes()).containsExactly(Time.parse("2ms"), Time.parse("0.123"));
  }

  @ParameterizedTest
  @CsvSource({
    "job=1, did you mean 'jobs'?",
    "jobs=0, from 1 to 1000000",
    "jobs=1.5, whole number",
    "jobs=1e999999999, whole number",
    "epsilon=1, below 1",
    "epsilon=NaN, not a valid",
    "method=convolutoin, did you mean 'convolution'?",
    "jobs, has no value",
    "'jobs=1,JOBS=2', repeats a key"
  })
  void refusesBadValues(String text, String cause) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aSelectionReadsBackAsItIsWritten() {
    Selection selection = Selection.parse(" Round-Robin: Quantum = 2ms,x=a=b");
    assertThat(selection.name()).isEqualTo("round-robin");
    assertThat(selection.options()).isEqualTo(Map.of("quantum", "2ms", "x", "a=b"));
    assertThat(selection).hasToString("round-robin:quantum=2ms,x=a=b");
    assertThat(Selection.parse("edf")).hasToString("edf");
  }
}
