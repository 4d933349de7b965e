/** Charts, laid out for the report's templates. */
@Internal
@NullMarked
package org.qsdp.job.report.chart;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
