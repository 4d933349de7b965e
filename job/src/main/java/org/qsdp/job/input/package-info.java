/** The work of {@code solve}: input files, found, costed and cut into slices. */
@Internal
@NullMarked
package org.qsdp.job.input;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
