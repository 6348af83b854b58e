import { readFileSync } from 'node:fs';
import { RULE_INDEX_FILE } from '../rule-index.js';
import type { RuleIndex } from '../rule-index.js';

/** The index that the build put beside the bundles. */
export const loadRuleIndex = (): RuleIndex =>
  JSON.parse(readFileSync(new URL(RULE_INDEX_FILE, import.meta.url), 'utf8'));
