/** Writes the solutions of a run as labelled CSV files or workbooks, one file an instance. */
@Internal
@NullMarked
package org.qsdp.job.export;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
