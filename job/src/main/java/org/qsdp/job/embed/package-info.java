/**
 * From arrays and named options in a caller's memory to a row of results. SQL and Python both come
 * this way, and nothing here needs Spark.
 */
@Internal
@NullMarked
package org.qsdp.job.embed;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
