import { describe, expect, test } from 'vitest';
import { mergeReports, parseReport } from '../../src/tools/fuzz/reports.js';

const finding = (instruction, index, more) => ({
  ...{ kind: 'result', instruction, rule: 'R', expected: '1', actual: '2' },
  ...{ index, count: 2, file: `${index}.wast`, replay: '', ...more },
});

/** As the first release printed it, with no version. */
const report = (index, findings = [], more = {}) => ({
  ...{ against: 'host', features: [], lacks: [], leftOut: [], seed: 1, shard: { index, count: 3 } },
  ...{
    programs: 10,
    seconds: 1,
    calls: 30,
    conclusive: 29,
    mismatches: 2 * findings.length,
    lapses: { hang: 1 },
  },
  ...{ findings, ...more },
});

const merge = (...reports) =>
  mergeReports(reports.map((each, i) => [`${i}.json`, parseReport(JSON.stringify(each))]));

describe('merging reports', () => {
  const reports = [
    report(1, [finding('i32.rotl', 3), finding('array.set', 6, { suspects: ['i31.get_s'] })]),
    report(2, [finding('i64.rotl', 1, { kind: 'unexpected-trap' }), finding('i32.rotr', 4)]),
    report(3, [finding('i31.get_s', 8), finding('i32.rotl', 5, { kind: 'crash' })]),
  ];

  test('adds the counts, and makes one group of each fault under its surest blame', () => {
    const merged = merge(...reports);
    expect(merged).toMatchObject({
      version: 1,
      verdict: 'mismatch',
      programs: 30,
      mismatches: 12,
      lapses: { hang: 3 },
      missing: [],
    });
    expect(
      merged.findings.map(({ instruction, count, file, others }) => [instruction, count, file, ...others]),
    ).toEqual([
      ['i64.rotl', 4, '1.wast', '3.wast'],
      ['i31.get_s', 4, '8.wast', '6.wast'],
      ['i32.rotr', 2, '4.wast'],
      ['i32.rotl', 2, '5.wast'],
    ]);
  });

  test('gives the same in any order, and in two stages', () => {
    expect(merge(reports[2], merge(reports[1], reports[0]))).toEqual(merge(...reports));
  });

  test('does not call a campaign clean that lacks a shard', () => {
    expect(merge(report(1), report(3))).toMatchObject({
      verdict: 'incomplete',
      missing: [{ index: 2, count: 3 }],
    });
    expect(merge(report(1), report(2), report(3)).verdict).toBe('clean');
  });

  test.each([
    [report(1), 'both have shard 1/3'],
    [report(2, [], { against: 'js:other' }), 'different targets'],
    [report(2, [], { shard: { index: 2, count: 4 } }), 'in 3 and in 4'],
    [report(2, [], { version: 2 }), 'has version 2'],
    [report(2, [{}]), 'at findings.0.kind'],
    [{ error: { message: 'no such program' } }, 'ended with an error: no such program'],
  ])('refuses a report that does not fit: %#', (other, message) => {
    expect(() => merge(report(1), other)).toThrow(message);
  });
});
