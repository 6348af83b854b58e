import { readFileSync } from 'node:fs';
import { PREMISES_FILE } from '../premises.js';
import type { ExplainedPremise } from '../premises.js';
import { RULE_INDEX_FILE } from '../rule-index.js';
import type { RuleIndex } from '../rule-index.js';

/** The index that the build put beside the bundles. */
export const loadRuleIndex = (): RuleIndex =>
  JSON.parse(readFileSync(new URL(RULE_INDEX_FILE, import.meta.url), 'utf8'));

/** What is known of the premises of the pinned commit. */
export const loadPremises = (): ExplainedPremise[] =>
  JSON.parse(readFileSync(new URL(PREMISES_FILE, import.meta.url), 'utf8'));
