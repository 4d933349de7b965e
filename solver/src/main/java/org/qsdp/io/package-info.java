/**
 * File formats: matrices and tables as text or xlsx, JSON problem files, and SDPA sparse. {@link
 * org.qsdp.io.InstanceReader} is the way in.
 *
 * <p>The layers, from below: {@code Text} unpacks and decodes. {@code TableReader} gives rows of
 * cells, from {@code DelimitedText} or a {@code Workbook}. {@code MatrixSheet} finds the matrix
 * among them. {@code JsonProblem} and {@code SdpaFile} read the other formats. {@code Admission}
 * bounds the memory of all of them, and {@code Allowance} their time.
 *
 * <p>An {@code IOException} always comes from the file system, so it is worth a retry. Whatever is
 * wrong with a file's content is an {@link org.qsdp.io.InputException} or a refused instance.
 */
@Internal
@NullMarked
package org.qsdp.io;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
