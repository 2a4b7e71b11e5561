package org.stochrt.engine;

/**
 * An analyzer that gave no result for a task, or for one of its questions.
 *
 * @param analyzer its name
 * @param label its name with the options given
 * @param reason why, as a lower-case clause
 */
public record Skip(String analyzer, String label, String reason) {}
