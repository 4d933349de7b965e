/** What the driver does: claim the output folder, see every batch done, and close the run. */
@Internal
@NullMarked
package org.qsdp.job.run;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
