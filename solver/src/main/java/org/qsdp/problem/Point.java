package org.qsdp.problem;

/**
 * A primal-dual point.
 *
 * @param x the primal matrix X
 * @param y the multipliers: one diagonal block of m numbers for a general problem, and the matrix Y
 *     for an NCM problem
 * @param z the dual slack Z
 */
public record Point(BlockMatrix x, BlockMatrix y, BlockMatrix z) {}
