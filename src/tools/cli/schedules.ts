/**
 * What `vdash wast` says of the interleavings that it has tried.
 *
 * @module
 */
import { printable, stdout } from '../io/output.js';
import { formatLocation } from './diagnostics.js';
import type { Schedules } from './wast-file.js';

const counted = (n: number, what: string): string => `${n} ${what}${n === 1 ? '' : 's'}`;

export function printSchedules(file: string, { tried, failingSeed, race, racesComplete }: Schedules): void {
  const say = (text: string): void => stdout.line(`${stdout.colours.bold(printable(file))}: ${text}`);
  if (failingSeed !== null)
    say(
      `failed with seed ${failingSeed}, after ${counted(tried, 'schedule')}; replay it with --seed ${failingSeed}`,
    );
  if (race !== null) {
    say(`data race at address ${race.address}, so an engine may give results that no interleaving does`);
    for (const { access, ...at } of [race.first, race.second])
      stdout.line(`  ${`${access}:`.padEnd(10)}${formatLocation({ ...at, offset: null })}`);
  } else if (!racesComplete)
    say('its threads touch too much memory for all of it to be checked for data races');
}

/** What a pass does not show. */
export function schedulesNote(all: readonly Schedules[]): string {
  const tried = all.reduce((sum, each) => sum + each.tried, 0);
  const racy = all.filter(({ race, failingSeed }) => race !== null && failingSeed === null).length;
  const open = racy === 0 ? '' : `; a pass is inconclusive for ${counted(racy, 'script')} with a data race`;
  return `${counted(tried, 'schedule')} of ${counted(all.length, 'script')} tried, under sequential consistency only${open}`;
}
