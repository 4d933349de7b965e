/** The sections of the report on correlation matrices: their repairs, and their estimates. */
@Internal
@NullMarked
package org.qsdp.job.report.matrices;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
