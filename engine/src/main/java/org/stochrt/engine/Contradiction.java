package org.stochrt.engine;

/**
 * Two results that exclude each other beyond what chance explains, so that one is wrong.
 *
 * @param task the task's name
 * @param above the result that lies above
 * @param below the result that lies below
 */
public record Contradiction(String task, Finding above, Finding below) {}
