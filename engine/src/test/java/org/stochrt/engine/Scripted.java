package org.stochrt.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Offer;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.load.Registry;

/** An analyzer that gives what the test tells it to, and notes the budgets it was run with. */
public final class Scripted implements Analyzer {
  final List<Double> budgets = new ArrayList<>();
  private final String name;
  private final Function<Request, Offer> offer;
  private final Function<Request, Result.Builder> result;

  Scripted(String name, Function<Request, Offer> offer, Function<Request, Result.Builder> result) {
    this.name = name;
    this.offer = offer;
    this.result = result;
  }

  public static Scripted giving(String name, double work, Result.Builder result) {
    Result built = result.responseTime(ResponseTime.of(1, level -> 1)).build();
    return new Scripted(
        name, request -> Offer.of(built.guarantee(), work, built.question()), request -> result);
  }

  public static Scripted giving(String name, Result.Builder result) {
    return giving(name, 1, result);
  }

  /** Returns an engine with the built-in policies and distributions, and only these analyzers. */
  public static Stochrt engine(Analyzer... analyzers) {
    Extensions installed = Extensions.installed();
    return Stochrt.create(
        new Extensions(
            new Registry(
                List.of(analyzers),
                installed.schedulers(),
                installed.distributions(),
                List.of(),
                List.of())));
  }

  public static TaskSpec.Builder task() {
    return TaskSpec.periodic("t", "10", Map.of(1, 0.5, 2, 0.5));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return "scripted";
  }

  @Override
  public Offer offer(Request request, Task task) {
    return offer.apply(request);
  }

  @Override
  public Answers analyze(Request request) {
    budgets.add(request.budget());
    var answers = Answers.builder();
    request.tasks().forEach(task -> answers.add(task, result.apply(request).build()));
    return answers.build();
  }
}
