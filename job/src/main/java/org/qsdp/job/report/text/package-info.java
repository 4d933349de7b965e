/** Figures, texts and lists at a size that a person can read. */
@Internal
@NullMarked
package org.qsdp.job.report.text;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
