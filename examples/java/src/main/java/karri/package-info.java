/**
 * Exact dispatch of shared rides with meeting points.
 *
 * <p>Build a {@link karri.Network}, prepare its {@link karri.Hierarchy}, list a {@link
 * karri.Fleet}, create a {@link karri.Dispatcher}, then insert a {@link karri.Request} for each
 * rider. Each method makes the C call of its name, whose comment in the headers gives its rules,
 * errors and cost.
 */
package karri;
