/** Files at Hadoop URIs. No Hadoop type shows in a public signature. */
@Internal
@NullMarked
package org.qsdp.job.storage;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
