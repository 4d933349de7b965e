/** Parquet's codecs and encodings: the way between the bytes of a page and its values. */
@Internal
@NullMarked
package org.qsdp.job.parquet.encoding;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
