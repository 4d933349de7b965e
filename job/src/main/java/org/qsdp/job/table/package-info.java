/** One table interface over text files, workbooks and Parquet. */
@Internal
@NullMarked
package org.qsdp.job.table;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
