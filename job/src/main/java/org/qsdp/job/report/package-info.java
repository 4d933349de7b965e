/** The page that describes a run. */
@Internal
@NullMarked
package org.qsdp.job.report;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
