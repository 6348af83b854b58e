import axe from 'axe-core';
import type { Page } from 'playwright-core';

/** What axe finds serious or critical on the page as it is now, a line for each element. */
export async function seriousViolations(page: Page): Promise<string[]> {
  // Evaluated and not added as a script, which the page's content security policy may forbid.
  if (!(await page.evaluate(`'axe' in globalThis`))) await page.evaluate(`${axe.source}\n;0`);
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ resultTypes: ['violations'], preload: false })`,
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target.join(' ')}: ${failureSummary}`),
    );
}
