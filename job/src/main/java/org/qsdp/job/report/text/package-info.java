/** Numbers, ids and users' text as the report shows them. */
@Internal
@NullMarked
package org.qsdp.job.report.text;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
