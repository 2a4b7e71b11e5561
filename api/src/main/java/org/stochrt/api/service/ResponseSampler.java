package org.stochrt.api.service;

import java.util.function.DoubleConsumer;
import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;

/** An analyzer that can draw response times. */
public interface ResponseSampler extends Analyzer {
  /**
   * Passes {@code count} response times, in ticks, to {@code sink} on the calling thread. A job
   * that never finishes gives infinity.
   *
   * @throws InputException if it cannot answer this question for this task
   */
  void sample(Request request, Task task, Question question, long count, DoubleConsumer sink);
}
