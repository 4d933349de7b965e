/** The SQL function and repair on DataFrames. The command line never loads this package. */
@Internal
@NullMarked
package org.qsdp.job.sql;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
