package org.stochrt.model.arithmetic;

import org.stochrt.model.Cost;

/** The prices of the operations of a convolution, by which its method is chosen. */
public enum ArithmeticCost implements Cost {
  /** Starting a convolution of arrays. */
  CONVOLUTION(40),
  /** Reading or writing a cell of an operand. */
  CELL(1),
  /** A product in a direct sum over all taps. */
  DENSE_PRODUCT(0.45),
  /** A product in a long one, by vector instructions. */
  VECTOR_PRODUCT(0.2),
  /** A product in a direct sum that skips the taps of zero. */
  SPARSE_PRODUCT(1),
  /** A product of two points, added to its cell. */
  SCATTERED_PRODUCT(1.8),
  /** A product of two points, merged into a sorted list. */
  MERGED_PRODUCT(20),
  /** Starting a Fourier transform. */
  TRANSFORM(200),
  /** Filling, multiplying and reading a cell of a transform. */
  TRANSFORM_CELL(3),
  /** One stage of a transform, for one cell. */
  BUTTERFLY(0.7),
  /** Weighting an entry of a transition matrix. */
  TILTED_ENTRY(60);

  private final double price;

  ArithmeticCost(double price) {
    this.price = price;
  }

  @Override
  public double once() {
    return price;
  }
}
