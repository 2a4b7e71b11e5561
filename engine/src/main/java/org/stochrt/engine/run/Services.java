package org.stochrt.engine.run;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.Options;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.service.ResponseSampler;
import org.stochrt.engine.Settings;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.prepare.Session;

/** Finds the analyzer that offers a service beyond results. */
public final class Services {
  private Services() {}

  /** Returns the one analyzer named, or else all that offer the service. */
  public static List<Method> providers(
      Registry extensions, Settings settings, Class<?> service, String job) {
    List<Method> able =
        extensions.analyzers().stream()
            .filter(service::isInstance)
            .map(analyzer -> new Method(analyzer, Options.NONE))
            .toList();
    if (able.isEmpty()) {
      throw new InputException(
          "no installed analyzer can " + job, "put stochrt's analyzer modules on the class path");
    }
    List<Method> named = Session.methods(extensions, settings);
    if (named.size() > 1 || !named.stream().map(Method::analyzer).allMatch(service::isInstance)) {
      throw new InputException(
          Place.of("--analyzer"),
          "this takes one analyzer that can " + job,
          "choose from " + able.stream().map(Method::label).collect(Collectors.joining(", ")));
    }
    return named.isEmpty() ? able : named;
  }

  /** Returns the provider to draw from: of those that apply, the one with the least work. */
  public static Method sampler(Session session, Request base, Task task, Question question) {
    Map<Method, Offer> offers = new LinkedHashMap<>();
    for (Method method :
        providers(
            session.extensions, session.settings, ResponseSampler.class, "draw response times")) {
      offers.put(
          method,
          PluginFaults.guard(
              method.analyzer(),
              () -> {
                Request seen = session.seenBy(method, base);
                return method.offer(seen, seen.tasks().get(0));
              }));
    }
    // The draws are the paper's by default, and its method is the one that covers both questions.
    return offers.entrySet().stream()
        .filter(entry -> entry.getValue().questions().contains(question))
        .max(Comparator.comparing(entry -> entry.getValue().guarantee()))
        .map(Map.Entry::getKey)
        .orElseThrow(
            () ->
                new InputException(
                    "no "
                        + question
                        + " response times can be drawn for "
                        + task
                        + " ("
                        + offers.entrySet().stream()
                            .map(
                                entry ->
                                    entry.getKey().label()
                                        + ": "
                                        + entry
                                            .getValue()
                                            .refusal()
                                            .orElse("it does not answer that question here"))
                            .collect(Collectors.joining("; "))
                        + ")",
                    "the simulate command gives response times for any task set"));
  }
}
