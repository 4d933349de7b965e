/**
 * From a price history and a list of portfolios to one NCM problem for each portfolio and date. The
 * driver reads the files; the executors estimate the correlations.
 */
@Internal
@NullMarked
package org.qsdp.job.repair;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
