package org.stochrt.report.html;

/**
 * A chart for print.
 *
 * @param name its title, or the name of its files
 * @param csv its points
 */
public record Figure(String name, String svg, String csv) {}
