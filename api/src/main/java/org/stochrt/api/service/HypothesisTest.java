package org.stochrt.api.service;

/**
 * The outcome of a statistical test.
 *
 * @param name the test, such as {@code Ljung-Box}
 * @param statistic its statistic, which is finite
 * @param pValue the chance of a statistic this extreme if the hypothesis holds
 * @param rejected whether the data speak against the hypothesis
 * @param finding what that means for this data, as a lower-case clause
 */
public record HypothesisTest(
    String name, double statistic, double pValue, boolean rejected, String finding) {}
